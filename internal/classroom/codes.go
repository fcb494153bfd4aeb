package classroom

import (
	"crypto/rand"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"time"

	"molinete/internal/limits/quota"
	"molinete/internal/limits/throttle"
)

// codeWords are easy to spell in all three languages.
var codeWords = strings.Fields(`ROSA LUNA MAPA NOTA PUMA LIMA LAGO GATO RADIO PIANO METRO MANGO PANDA COBRA TIGRE TANGO
	SALSA SAMBA DELTA GAMMA SIGMA OMEGA ALFA BETA ATLAS FLORA FAUNA LASER RADAR MOTOR ROBOT SOLAR POLAR CORAL CANAL METAL
	PEDAL FINAL LOCAL TOTAL NATAL PLUMA PRISMA TUBA LAVA ARENA OPERA DRAMA MENU TAXI SOFA KIWI YOGA JUDO ZEBRA COMETA`)

// personalLetters has none that is easily taken for another.
const personalLetters = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"

var (
	classCode    = regexp.MustCompile(`^([A-Z]+)(\d{4})$`)
	personalCode = regexp.MustCompile(`^(\w{4})(\w{4})(\w{4})$`)
	separators   = regexp.MustCompile(`[^A-Z0-9]`)
)

func random(below int) int {
	n, _ := rand.Int(rand.Reader, big.NewInt(int64(below)))
	return int(n.Int64())
}

func newClassCode() string {
	return fmt.Sprintf("%s-%d", codeWords[random(len(codeWords))], 1000+random(9000))
}

func newPersonalCode() string {
	letters := make([]byte, 12)
	for i := range letters {
		letters[i] = personalLetters[random(len(personalLetters))]
	}
	code, _ := readCode(string(letters))
	return code
}

// readCode spells a typed code as it is stored, whatever its case and spacing.
func readCode(typed string) (code string, personal bool) {
	code = separators.ReplaceAllString(strings.ToUpper(typed), "")
	if personalCode.MatchString(code) {
		return personalCode.ReplaceAllString(code, "$1-$2-$3"), true
	}
	return classCode.ReplaceAllString(code, "$1-$2"), false
}

// guesses counts wrong codes. A browser runs out long before its address, which a whole lab shares; the address is
// counted too because a browser can shed its cookie. A class's link and a personal code are too long to guess, so
// they work even from an address that has run out.
type guesses struct{ byBrowser, byAddress *throttle.Throttle }

// WrongCodesPerAddress is how many wrong class codes may come at once from one address.
const WrongCodesPerAddress = 600

func newGuesses() guesses {
	return guesses{throttle.New(15, 10*time.Second), throttle.New(WrongCodesPerAddress, 2*time.Second)}
}

func (g guesses) take(who quota.User) bool {
	if !g.byBrowser.Take(who.Browser) {
		return false
	}
	if !g.byAddress.Take(who.Address) {
		g.byBrowser.Refund(who.Browser)
		return false
	}
	return true
}

func (g guesses) refund(who quota.User) {
	g.byBrowser.Refund(who.Browser)
	g.byAddress.Refund(who.Address)
}
