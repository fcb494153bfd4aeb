package scene

import (
	"strconv"
	"strings"
	"testing"

	"molinete/internal/engine/observe"
)

func TestTheBarberSleepsCutsAndTurnsACustomerAway(t *testing.T) {
	r := scenario(t, "barber", "", "CUSTOMERS 4", "CUSTOMERS 5").finish(A)
	if shop := picture[Shop](r); shop.Barber.Pose != "asleep" || shop.Street.Count != 5 || shop.Board.Value != "0 of 3" {
		t.Errorf("at first: %+v", shop)
	}
	if shop := picture[Shop](r.finish(B)); shop.Barber.Pose != "idle" {
		t.Errorf("a post does not wake the barber: %+v", shop.Barber)
	}
	shop := picture[Shop](r.finish(A, B).until(A, "cut").finish(D, C, E, F))
	var labels []string
	for _, c := range shop.Customers {
		labels = append(labels, c.Lines[0].Text)
	}
	const want = "in the chair, 2nd in line, 1st in line, 3rd in line, The shop is full"
	if got := strings.Join(labels, ", "); got != want || shop.Barber.Pose != "cutting" || shop.Board.Value != "3 of 3" {
		t.Errorf("got %s in %+v", got, shop)
	}
	if shop.Customers[2].Seat != 0 || shop.Customers[1].Seat != 1 {
		t.Errorf("customers did not take the first free chair: %+v", shop.Customers)
	}
}

func TestTheBoardAgreesWithTheCountWheneverTheMutexIsFree(t *testing.T) {
	for seed, chairs := range []int{0, 1, 2, 3, 3, 3, 5, 20} {
		r := scenario(t, "barber", "", "CHAIRS 3", "CHAIRS "+strconv.Itoa(chairs), "CUSTOMERS 4", "CUSTOMERS 16")
		r.randomly(uint64(seed), 2000, func() {
			shop := picture[Shop](r)
			want := observe.Shared(r.m, 0, 0)[0].Value.String() + " of " + strconv.Itoa(chairs)
			if shop.Sync[0].Value == "1" && shop.Board.Value != want || r.callout() != "" {
				t.Fatalf("the board says %s, want %s; callout %q", shop.Board.Value, want, r.callout())
			}
		})
		if shop := picture[Shop](r); len(shop.Customers) > 0 || shop.Barber.State != Done {
			t.Errorf("%d chairs, at closing time: %+v", chairs, shop)
		}
	}
}

func TestABrokenShopSaysWhatIsWrong(t *testing.T) {
	r := scenario(t, "barber", "", "  sem_wait(&called);\n", "").until(B, "haircut").finish(B).until(C, "haircut")
	if !r.story.Pauses() || r.view().Callout.Text != "B and C are both in the barber's chair." {
		t.Errorf("got %+v", r.view().Callout)
	}
	picture[Hall](scenario(t, "barber", "", `show("chairs", CHAIRS);`, ""))
}
