package quota

import (
	"testing"
	"testing/synctest"
	"time"
)

var ana, bea, eva, away = User{"ana", "lab"}, User{"bea", "lab"}, User{"eva", "lab"}, User{"ida", "home"}

func expect(t *testing.T, got, want Scope) {
	t.Helper()
	if got != want {
		t.Fatalf("what ran out is %q, not %q", got, want)
	}
}

func TestAStockRunsOutByBrowserThenAddressThenServer(t *testing.T) {
	stock := Stock{PerBrowser: 2, PerAddress: 4, InAll: 5}
	expect(t, stock.Take(ana, 2), None)
	expect(t, stock.Take(ana, 1), Browser)
	expect(t, stock.Take(bea, 2), None)
	expect(t, stock.Take(eva, 1), Address)
	expect(t, stock.Take(away, 2), Server)
	stock.Give(ana, 2)
	expect(t, stock.Take(eva, 2), None)
	if stock.Held() != 4 || len(stock.byBrowser) != 2 {
		t.Errorf("%d are held, by %v", stock.Held(), stock.byBrowser)
	}
}

func TestAFloodSpendsOnlyItsOwnShareOfAFlow(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		flow := Flow{PerBrowser: 10, PerAddress: 25, Period: 10 * time.Second}
		expect(t, flow.Spend(ana, 10), None)
		for range 100 {
			expect(t, flow.Spend(ana, 1), Browser)
		}
		expect(t, flow.Spend(bea, 10), None)
		expect(t, flow.Spend(eva, 10), Address)
		expect(t, flow.Spend(away, 10), None)
		time.Sleep(time.Second)
		expect(t, flow.Spend(ana, 1), None)
		time.Sleep(time.Minute)
		expect(t, flow.Spend(ana, 10), None)
	})
}
