package faults

import (
	"database/sql"
	"encoding/json"
	"fmt"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/lab"
	"molinete/internal/session/saved"
)

// fillSchool uses every table, as a class would. A migration that adds one should have it used here.
func fillSchool(s *school) fixture {
	t, ctx, teacher := s.t, s.t.Context(), s.class.Teacher
	const name, hint, part = "Estudiante Ñ", "¿Quién leyó x primero?", "monitors/monitor-hoare"
	student, run := s.student(name), saved.Document{Source: racing, Moves: lostUpdate}
	attempts := "/api/v1/class/assignments/" + s.assignment + "/attempts"
	for _, work := range []saved.Document{{Source: racing}, run} {
		s.attempts[must(student.Create(ctx, attempts, work))(t)] = student
	}
	s.audit()
	seen := fixture{Answers: map[string]any{}, Live: must(student.Create(ctx, "/api/v1/live", saved.Document{Source: racing}))(t)}
	for _, query := range []string{"assignment=" + s.assignment, "live=" + seen.Live} {
		socket := must(student.Connect(ctx, query))(t)
		succeed(t, socket.Ask(lab.Command{"type": "open", "document": saved.Document{Source: racing + "// left here\n"}}))
		succeed(t, socket.Ask(lab.Command{"type": "step", "thread": 2}))
		seen.LiveStep = stepOf(t, socket)
	}
	for _, doc := range []saved.Document{run, {
		Source: "#include \"año.h\"\nint main(int n, char **v) { x = N + n; }", Name: "lab.c", Files: []isa.File{{Name: "año.h", Text: "int x;"}},
		Defines: map[string]string{"N": "3"}, Machine: engine.Config{Model: hw.TSO, Buffer: 2}, Args: []string{"a"}, Input: "1\n", Seed: 7,
		Moves: []saved.Move{"0s", "0d"}, Step: new(1),
	}} {
		seen.Shares = append(seen.Shares, must(s.visitor().Create(ctx, "/api/v1/sessions", doc))(t))
	}
	db := must(sql.Open("sqlite", s.Database))(t)
	defer db.Close()
	var id string
	succeed(t, db.QueryRowContext(ctx, `SELECT id, code FROM students`).Scan(&id, &seen.StudentCode))
	ignore := func([]byte) error { return nil }
	succeed(t, teacher.Stream(ctx, "/api/v1/students/"+id+"/hints", json.RawMessage(fmt.Sprintf(`{"text": %q}`, hint)), ignore))
	succeed(t, student.Stream(ctx, "/api/v1/lessons/"+part+"/answer", map[string]string{"choice": "holds"}, ignore))
	must(teacher.Submit(ctx, "/teacher/account", "action", "invite"))(t)
	for _, save := range []map[string]any{
		{"key": "own/lab", "title": "lab.c", "keep": "shrink", "document": saved.Document{Source: "// before shrinking"}},
		{"key": "own/lab", "title": "lab.c", "writer": "pc1", "document": saved.Document{Source: "// my own"}, "original": saved.Document{Source: "// as pasted"}},
		{"key": "own/lab", "title": "lab.c", "writer": "pc2", "document": saved.Document{Source: "// its rival"}},
	} {
		succeed(t, student.Stream(ctx, "/api/v1/class/work", save, ignore))
	}
	s.Restart() // which keeps the runs
	routes := []string{"/api/v1/students/" + id + "?assignment=" + s.assignment}
	for _, share := range seen.Shares {
		routes = append(routes, "/api/v1/sessions/"+share)
	}
	for attempt := range s.attempts {
		routes = append(routes, "/api/v1/attempts/"+attempt)
	}
	for _, route := range routes {
		seen.Answers[route] = getJSON(t, teacher, route)
	}
	seen.Mentions = map[string][]string{
		"/teacher": {"Operating Systems"}, "/teacher/classes/" + s.class.ID + "/results.csv": {name, "Lose an update"},
	}
	seen.StudentMentions = map[string][]string{
		"/": {`["` + part}, "/class": {name, hint, "Lose an update"}, "/class/assignments/" + s.assignment: {"left here"},
		"/play?program=lab": {"my own", "as pasted", "its rival"}, "/api/v1/class/work/history?key=own/lab": {"shrink", "conflict"},
	}
	return seen
}
