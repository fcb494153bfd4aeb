package scene

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Shop is the sleeping barber's. Where each person is comes from their cues; docs/scenes.md lists them.
type Shop struct {
	Barber      Barber     `json:"barber"`
	Customers   []Customer `json:"customers"`
	Chairs      int        `json:"chairs"` // as many as are drawn
	Board       Board      `json:"board"`
	Street      Crowd      `json:"street"` // the customers who have yet to come in
	StreetLabel string     `json:"streetLabel"`
	Sync        []Cell     `json:"sync"`
}

// Barber is the barber.
type Barber struct {
	Figure
	Pose  string `json:"pose"` // "idle", "asleep" or "cutting"
	Label string `json:"label"`
}

// Customer is a customer who is in sight.
type Customer struct {
	Figure
	Spot Spot `json:"spot"`
	// Seat is its waiting chair, or anywhere else its place among those in the same spot.
	Seat  int    `json:"seat"`
	Lines []Line `json:"lines"`
}

// Spot is a place in the shop.
type Spot string

// The spots.
const (
	InStreet   Spot = ""
	AtDoor     Spot = "door"
	Waiting    Spot = "waiting"
	InChair    Spot = "chair"
	Leaving    Spot = "leaving"
	TurnedAway Spot = "turned-away"
)

var spotsByPose = map[string]Spot{"arrive": AtDoor, "sit": Waiting, "haircut": InChair, "leave": Leaving, "full": TurnedAway}

const (
	mostChairs = 12
	mostInSpot = 4
)

type shop struct {
	barber, chairs int
	customers      part
	visits         []visit // by thread
	lastCued       int     // the customer who last gave a cue
	pose           string  // the barber's cue, until he next wakes someone
	broken         bool
}

type visit struct {
	spot  Spot
	chair int
}

func findBarber(r *rehearsal) []candidate {
	barbers, customers := r.cued("nap", "cut"), r.cued("sit", "haircut", "full")
	chairs, known := r.settings["chairs"]
	for _, e := range r.events {
		if e.Kind == engine.EventShow && e.Text == "chairs" {
			chairs, known = e.Value.Int(), true
		}
	}
	if len(barbers) != 1 || len(customers) == 0 || !known || chairs < 0 {
		return nil
	}
	start := &shop{barber: sortedKeys(barbers)[0], chairs: chairs, customers: partOf(r, customers, barbers)}
	return []candidate{{kind: KindBarber, obvious: true, start: start}}
}

func (s *shop) clone() follower {
	clone := *s
	clone.visits = slices.Clone(s.visits)
	return &clone
}

func (s *shop) observe(m *engine.Machine, e *engine.Event) bool {
	s.visits = padded(s.visits, m.Threads())
	spot, isCustomers := spotsByPose[e.Text]
	switch {
	case e.Kind == engine.EventSpawn:
		s.visits[e.Other] = visit{}
	case e.Thread == s.barber && (e.Kind == engine.EventPost || e.Kind == engine.EventSignal):
		s.pose = ""
	case e.Kind != engine.EventShow:
	case e.Text == "nap" || e.Text == "cut":
		s.pose, s.broken = e.Text, s.broken || e.Thread != s.barber
	case isCustomers:
		s.visits[e.Thread] = visit{}
		s.visits[e.Thread], s.lastCued = visit{spot, s.firstFreeChair()}, e.Thread
		return spot == InChair && len(s.in(InChair)) > 1 || spot == Waiting && len(s.in(Waiting)) > s.chairs
	}
	return false
}

func (s *shop) in(spot Spot) []int {
	var ids []int
	for id, v := range s.visits {
		if v.spot == spot {
			ids = append(ids, id)
		}
	}
	return ids
}

func (s *shop) firstFreeChair() int {
	chair := 0
	for chair < mostChairs && slices.Contains(s.visits, visit{Waiting, chair}) {
		chair++
	}
	return chair
}

func (s *shop) draw(f *frame, v *View) bool {
	if s.broken {
		return false
	}
	seated := len(s.in(Waiting))
	picture := &Shop{
		Barber: s.barberView(f), Chairs: min(s.chairs, mostChairs), Sync: f.syncCells(), StreetLabel: f.Lang.T("scene.outside"),
		Board: Board{
			Label: f.Lang.T("scene.chairs-taken"), Value: f.Lang.T("scene.of", "part", seated, "whole", s.chairs), Bad: seated > s.chairs,
		},
	}
	picture.Customers, picture.Street = s.customerViews(f)
	v.Kind, v.Picture = KindBarber, picture
	v.Summary = f.Lang.T("scene.summary-barber", "seated", seated, "chairs", s.chairs) +
		f.describe(picture.Barber.Figure, picture.Barber.Label)
	for _, c := range picture.Customers {
		v.Summary += f.describe(c.Figure, joinLines(c.Lines))
	}
	switch inChair := s.in(InChair); {
	case v.Callout != nil:
	case len(inChair) > 1:
		v.Callout = f.callout("shop-muddle", i18n.M("scene.two-in-chair", "threads", engine.Names(inChair[:2])))
	case seated > s.chairs:
		v.Callout = f.callout("shop-muddle", i18n.M("scene.too-many-seated"))
	}
	return true
}

func (s *shop) barberView(f *frame) Barber {
	b := Barber{Figure: f.figure(s.barber), Pose: "idle"}
	b.Label = b.Status
	switch {
	case s.pose == "cut" && b.State != Done:
		b.Pose, b.Label = "cutting", f.Lang.T("scene.cutting")
	case s.pose == "nap" && b.State == Blocked && f.awaits(s.barber).Kind != engine.OnMutex && len(s.in(InChair)) == 0:
		b.Pose, b.Label = "asleep", f.Lang.T("scene.state-asleep")
	case b.State == Ready:
		b.Label = f.Lang.T("scene.awake")
	}
	if b.State == Stopped {
		b.Label = b.Status
	}
	return b
}

func (s *shop) customerViews(f *frame) ([]Customer, Crowd) {
	customers, taken := []Customer{}, map[Spot]int{}
	var street []int
	for id, v := range padded(slices.Clone(s.visits), f.m.Threads()) {
		c := Customer{Spot: v.spot, Seat: v.chair}
		if v.spot == Waiting && v.chair >= s.chairs {
			c.Spot = AtDoor
		}
		if !s.inSight(f, id, v) {
			continue
		}
		if c.Spot == InStreet || c.Spot == AtDoor && taken[AtDoor] == mostInSpot {
			street = append(street, id)
			continue
		}
		if c.Spot != Waiting {
			c.Seat = s.placeAmong(taken, c.Spot, id)
		}
		c.Figure = f.figure(id)
		c.Lines = customerLines(f, &c)
		customers = append(customers, c)
	}
	return customers, crowdOf(street)
}

// inSight keeps one who has left in the doorway until another customer does something.
func (s *shop) inSight(f *frame, id int, v visit) bool {
	switch v.spot {
	case InStreet:
		return f.state(id) != Done && s.customers.has(id, f.actor(id).entry)
	case Leaving, TurnedAway:
		return f.state(id) != Done || id == s.lastCued && !f.exited()
	case Waiting:
		return v.chair < mostChairs
	default:
		return true
	}
}

// placeAmong numbers those who stand in one spot. Of those who leave, the latest is in front.
func (s *shop) placeAmong(taken map[Spot]int, spot Spot, id int) int {
	if spot != Leaving && spot != TurnedAway {
		taken[spot]++
		return min(taken[spot]-1, mostInSpot)
	}
	if id == s.lastCued {
		return 0
	}
	taken[Leaving]++
	return min(taken[Leaving], mostInSpot)
}

func customerLines(f *frame, c *Customer) []Line {
	switch wait := f.awaits(c.ID); {
	case c.State == Stopped:
		return []Line{{Text: c.Status, Tone: "bad"}}
	case c.Spot == TurnedAway:
		leaves := f.Lang.T("scene.leaves-at-once", "thread", engine.ThreadName(c.ID))
		return []Line{{Text: f.Lang.T("scene.shop-full")}, {Text: leaves, Tone: "muted"}}
	case c.Spot == Waiting && wait.Addr.Pointer != 0 && len(f.awaited(wait)) == 0 && f.m.Config().Wake == engine.WakeFIFO:
		place := slices.Index(f.m.Waiters(wait.Addr), c.ID) + 1
		id := [...]string{"scene.in-line-1", "scene.in-line-2", "scene.in-line-3", "scene.in-line"}[min(max(place, 1), 4)-1]
		return []Line{{Text: f.Lang.T(id, "place", place)}}
	default:
		return []Line{{Text: f.Lang.T("scene.spot-" + string(c.Spot))}}
	}
}
