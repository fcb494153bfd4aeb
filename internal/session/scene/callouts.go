package scene

// What can go wrong in any scene.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// blankView has all that does not depend on the scene.
func (f *frame) blankView() *View {
	v := &View{Chooser: Chooser{Label: f.Lang.T("scene.choose"), Chosen: f.plan.chosen.spec()}, Callout: f.trouble()}
	for _, o := range f.plan.candidates {
		v.Chooser.Choices = append(v.Chooser.Choices, Choice{Spec: o.spec(), Label: f.Lang.Text(o.label())})
	}
	if f.cycle != nil {
		v.Cycle = &Cycle{Threads: f.cycle, Title: f.Lang.T("scene.cycle"), Note: f.Lang.T("scene.cycle-note")}
	}
	return v
}

// callout takes its title from the message "scene." plus its kind.
func (f *frame) callout(kind string, text i18n.Message) *Callout {
	return &Callout{Kind: kind, Title: f.Lang.T("scene." + kind), Text: f.Lang.Text(text)}
}

func (f *frame) trouble() *Callout {
	const mostNamed = 8
	switch ending := f.m.Ending(); {
	case f.exited():
		return nil
	case ending != nil:
		return f.callout("ended-"+string(ending.Kind), ending.Message)
	case len(f.cycle) == 1:
		return f.callout("deadlock", i18n.M("scene.deadlock-self", "thread", engine.ThreadName(f.cycle[0])))
	case len(f.cycle) > mostNamed:
		return f.callout("deadlock", i18n.M("scene.deadlock-cycle", "threads", i18n.M("scene.threads", "count", len(f.cycle))))
	case f.cycle != nil:
		return f.callout("deadlock", i18n.M("scene.deadlock-cycle", "threads", engine.Names(f.cycle)))
	case f.Deadlocked:
		return f.callout("deadlock", i18n.M("scene.deadlock-all"))
	default:
		return f.crowding(mostNamed)
	}
}

func (f *frame) crowding(mostNamed int) *Callout {
	occupants := f.occupants()
	for _, section := range sortedKeys(occupants) {
		occupancy := f.m.Occupancy(section)
		if !occupancy.Crowded() {
			continue
		}
		var who any = engine.Names(occupants[section])
		if len(occupants[section]) > mostNamed {
			who = i18n.M("scene.threads", "count", len(occupants[section]))
		}
		if occupancy.Readers > 0 {
			return f.callout("crowded", i18n.M("scene.crowded-writer", "threads", who))
		}
		return f.callout("crowded", i18n.M("scene.crowded-limit", "threads", who, "limit", occupancy.Limit))
	}
	return nil
}

// occupants lists the threads inside each critical section.
func (f *frame) occupants() map[int][]int {
	inside := map[int][]int{}
	for id := range f.m.Threads() {
		for _, section := range f.m.Thread(id).Inside {
			inside[section.ID] = append(inside[section.ID], id)
		}
	}
	return inside
}

func (f *frame) isInside(id, section int) bool {
	return slices.ContainsFunc(f.m.Thread(id).Inside, func(s engine.Section) bool { return s.ID == section })
}
