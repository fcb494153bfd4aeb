package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"molinete/internal/api/apierr"
	"molinete/internal/classroom/live"
	"molinete/internal/session/saved"
)

func rosterFrom(user *socketUser, parts ...string) (roster live.Roster) {
	user.t.Helper()
	_ = json.Unmarshal([]byte(user.await(append(parts, `"type":"live"`)...)), &roster)
	return roster
}

func atStep(step int) string { return fmt.Sprintf(`"view":{"step":%d,`, step) }

func TestALiveSessionServesAHundredAndSurvivesARestart(t *testing.T) {
	w, hostCookie, guestCookie := newWorld(t), asStranger(), asStranger()
	id := decoded[struct{ ID string }](ask(w, "POST /api/v1/live", encoded(labDocument(weakLock, "")), hostCookie)).ID
	host, guest := w.tab("live="+id, hostCookie), w.tab("live="+id, guestCookie)
	guestID := rosterFrom(guest).You
	var followers []*socketUser
	for range 100 {
		followers = append(followers, w.tab("live="+id, asStranger()))
	}
	if people := rosterFrom(host, `"guest":102`).People; len(people) != 102 || !people[0].Host {
		t.Fatalf("%d people are listed", len(people))
	}
	start := len(w.roomDocument(id).Moves)
	host.do("step", `, "thread": 1`)
	host.do("live-give", `, "member": "`+guestID+`"`)
	guest.do("step", `, "thread": 2`)
	if !host.refuses("back", "") || !guest.refuses("live-end", "") {
		t.Error("handing over control left it with the host, or made the guest a host")
	}
	for _, follower := range append(followers, w.tab("live="+id, asStranger())) {
		follower.await(atStep(start + 2))
	}

	w.restart()
	w.tab("live="+id, asStranger()).await(atStep(start + 2))
	guest, host = w.tab("live="+id, guestCookie), w.tab("live="+id, hostCookie)
	guest.do("back", "")
	host.do("live-end", "")
	guest.await(`"ended":true`)
	w.tab("live="+id, asStranger()).await(`"ended":true`)
	expectFailure(t, ask(w, "GET /live/"+id, ""), http.StatusNotFound, apierr.NotFound, "has ended")
}

func TestAClassFollowsItsTeacher(t *testing.T) {
	w := newWorld(t)
	student, teacher := w.tab("", w.asStudent(w.peer)), w.asTeacher(w.teacher)
	route := w.post(dashboardRoute(w.class.ID)+"/send", teacher, "action", "follow", "to", "garden").Header().Get("Location")
	student.await(`"sent_to":"` + route + `"`)
	query := "live=" + route[len("/live/"):]
	host := w.tab(query, teacher)
	w.tab(query, w.asStudent(w.peer))
	w.tab(query, w.asStudent(w.outsider))
	people := rosterFrom(host, `"guest":3`).People
	if people[1].Name != w.peer.Name || people[2].Name != "" {
		t.Errorf("only the class's own students should be named: %+v", people)
	}
	host.do("live-end", "")
	student.await(`"hints":[],"sent_turn"`)
}

func (w *world) roomDocument(id string) saved.Document {
	doc, _, err := w.rooms.Document(w.t.Context(), id)
	return ok(doc, err)
}
