package clock

// The calendar, in UTC and the C locale. It is not written in C, where a date that is only printed would seem to
// decide branches.

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

var calendar = engine.Library{
	"__break_time": converter(func(c *engine.Call) { storeDate(c, time.Unix(int64(c.Arg(1)), 0).UTC()) }),
	"mktime":       converter(makeTime),
	"strftime":     converter(formatTime),
}

func converter(do func(*engine.Call)) *engine.Builtin {
	return &engine.Builtin{
		Local: true, Do: do, DryRun: do, Flow: engine.FlowConverts, Traits: isa.Unordered, InFormat1: abi.FenceInFormat1,
	}
}

const firstYear = 1900

// storeDate fills the nine ints of the struct tm in the first argument.
func storeDate(c *engine.Call, t time.Time) {
	fields := [...]int{t.Second(), t.Minute(), t.Hour(), t.Day(), int(t.Month()) - 1, t.Year() - firstYear, int(t.Weekday()), t.YearDay() - 1, 0}
	for i, value := range fields {
		abi.Field(4*i).Store(c, c.Pointer(0), value)
	}
}

func loadDate(c *engine.Call, tm isa.Pointer) time.Time {
	field := func(i int) int { return abi.Field(4*i).Get(c, tm) }
	return time.Date(field(5)+firstYear, time.Month(field(4)+1), field(3), field(2), field(1), field(0), 0, time.UTC)
}

func makeTime(c *engine.Call) {
	t := loadDate(c, c.Pointer(0))
	storeDate(c, t)
	c.Return(uint64(t.Unix()))
}

func formatTime(c *engine.Call) {
	if text := expand(c.String(c.Pointer(2)), loadDate(c, c.Pointer(3))); uint64(len(text)) < c.Arg(1) {
		c.StoreBytes(c.Pointer(0), []byte(text+"\x00"))
		c.ReturnInt(len(text))
	}
}

var layouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'D': "01/02/06", 'e': "_2",
	'F': time.DateOnly, 'h': "Jan", 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04", 'n': "\n", 'p': "PM",
	'P': "pm", 'r': "03:04:05 PM", 'R': "15:04", 'S': "05", 't': "\t", 'T': time.TimeOnly, 'x': "01/02/06",
	'X': time.TimeOnly, 'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST", '%': "%",
}

func expand(format string, t time.Time) string {
	var out strings.Builder
	for {
		text, rest, _ := strings.Cut(format, "%")
		if out.WriteString(text); rest == "" {
			return out.String()
		}
		out.WriteString(dateField(rest[0], t))
		format = rest[1:]
	}
}

func dateField(verb byte, t time.Time) string {
	isoYear, isoWeek := t.ISOWeek()
	weekday := int(t.Weekday())
	switch verb {
	case 'C':
		return fmt.Sprintf("%02d", t.Year()/100)
	case 'G':
		return strconv.Itoa(isoYear)
	case 'k':
		return fmt.Sprintf("%2d", t.Hour())
	case 'l':
		return fmt.Sprintf("%2d", (t.Hour()+11)%12+1)
	case 's':
		return strconv.FormatInt(t.Unix(), 10)
	case 'u':
		return strconv.Itoa((weekday+6)%7 + 1)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-weekday)/7)
	case 'V':
		return fmt.Sprintf("%02d", isoWeek)
	case 'w':
		return strconv.Itoa(weekday)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-(weekday+6)%7)/7)
	}
	if layout, known := layouts[verb]; known {
		return t.Format(layout)
	}
	return string([]byte{'%', verb})
}
