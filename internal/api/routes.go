package api

import (
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"molinete/internal/api/apierr"
	"molinete/internal/api/checkview"
	"molinete/internal/classroom/export"
	"molinete/internal/course/locks"
	"molinete/internal/jobs"
)

// A handler answers a request, or returns an error before it has written anything.
type handler func(http.ResponseWriter, *http.Request) error

type route struct {
	method, pattern string
	handle          handler
}

// routes is every route. A handler inside studying or teaching is given only what is the caller's.
func (s *Server) routes() []route {
	const get, post = http.MethodGet, http.MethodPost
	return []route{
		{get, "/", s.home},
		{get, "/play", s.playground},
		{get, "/play/{scenario}", s.playScenario},
		{get, "/s/{id}", s.sharedRun},
		{get, "/ws", s.sockets.Serve},
		{post, "/api/v1/sessions", s.createSession},
		{get, "/api/v1/sessions/{id}", s.getSession},
		{post, "/api/v1/check", s.searching(answering(s.checkProgram))},
		{post, "/api/v1/check/table", s.streaming(checkTable)},
		{post, "/api/v1/check/tally", s.streaming(checkTally)},
		{post, "/api/v1/check/reach", s.streaming(oneJob(jobs.Reach, checkview.Reached))},
		{post, "/api/v1/check/fences", s.streaming(oneJob(jobs.Fences, checkview.Advice))},
		{post, "/api/v1/check/shrink", s.streaming(oneJob(jobs.Shrink, checkview.Advice))},
		{get, "/api/v1/qr", s.qrCode},
		{get, "/healthz", s.health},
		{get, "/static/*", s.static},

		{get, "/lessons", s.lessonsPage},
		{get, "/lessons/{lesson}", s.openLesson},
		{get, "/lessons/{lesson}/{part}", s.partPage},
		{post, "/api/v1/lessons/{lesson}/{part}/answer", s.searching(answering(s.answerPart))},
		{post, "/api/v1/lessons/{lesson}/{part}/show", s.searching(answering(s.showPart))},
		{post, "/teacher/classes/{class}/lessons/{lesson}", s.teaching(s.assignLesson)},
		{get, "/glossary", s.glossaryPage},
		{get, "/locks", s.locksPage},
		{get, "/api/v1/locks/{lock}", aboutLock(s, (*locks.Lock).Row)},
		{get, "/api/v1/locks/{lock}/costs", aboutLock(s, (*locks.Lock).Costs)},
		{post, "/api/v1/locks", s.searching(answering(s.ownLock))},

		{post, "/api/v1/live", s.createLive},
		{get, "/live/{live}", s.livePage},

		{get, "/join", s.joinPage},
		{post, "/join", s.join},
		{get, "/join/{key}", s.joinByLink},
		{post, "/join/{key}", s.joinByLink},
		{post, "/class/leave", s.leaveClass},
		{get, "/class", s.studying(s.classPage)},
		{get, "/class/assignments/{assignment}", s.studying(s.assignmentPage)},
		{post, "/api/v1/class/hand", s.studying(s.raiseHand)},
		{post, "/api/v1/class/hints/read", s.studying(s.readHints)},
		{post, "/api/v1/class/assignments/{assignment}/attempts", s.studying(s.submit)},
		{get, "/work", s.workPage},
		{get, "/api/v1/class/work", s.studying(s.listWork)},
		{post, "/api/v1/class/work", answering(s.saveWork)},
		{get, "/api/v1/class/work/copy", s.aboutWork(s.workingCopy)},
		{get, "/api/v1/class/work/history", s.aboutWork(s.workHistory)},
		{post, "/api/v1/class/work/delete", s.aboutWork(s.deleteWork)},
		{get, "/api/v1/class/attempts/{attempt}", s.studying(s.attemptRun)},

		{get, "/teacher", s.teacherPage},
		{post, "/teacher", s.signIn},
		{post, "/teacher/sign-out", s.signOut},
		{get, "/teacher/welcome/{invitation}", s.welcome},
		{post, "/teacher/welcome/{invitation}", s.welcome},
		{get, "/teacher/account", s.teaching(s.accountPage)},
		{post, "/teacher/account", s.teaching(s.changeAccount)},
		{post, "/teacher/classes", s.teaching(s.createClass)},
		{get, "/teacher/classes/{class}", s.teaching(s.dashboardPage)},
		{get, "/teacher/classes/{class}/settings", s.teaching(s.settingsPage)},
		{post, "/teacher/classes/{class}/settings", s.teaching(s.changeClass)},
		{post, "/teacher/classes/{class}/send", s.teaching(s.sendClass)},
		{get, "/teacher/classes/{class}/results.csv", s.exporting(".csv", "text/csv; charset=utf-8", exportCSV)},
		{get, "/teacher/classes/{class}/results.xlsx", s.exporting(".xlsx", export.WorkbookType, exportWorkbook)},
		{get, "/teacher/classes/{class}/sources.zip", s.exporting(".zip", "application/zip", s.exportSources)},
		{get, "/teacher/classes/{class}/assign", s.teaching(s.assignmentForm)},
		{post, "/teacher/classes/{class}/assign", s.teaching(s.saveAssignment)},
		{get, "/teacher/assignments/{assignment}", s.teaching(s.assignmentForm)},
		{post, "/teacher/assignments/{assignment}", s.teaching(s.saveAssignment)},
		{post, "/teacher/assignments/{assignment}/state", s.teaching(s.changeAssignment)},
		{get, "/teacher/assignments/{assignment}/try", s.teaching(s.trialPage)},
		{post, "/teacher/students/{student}", s.teaching(s.changeStudent)},
		{get, "/teacher/students/{student}", s.teaching(s.watchPage)},
		{get, "/teacher/attempts/{attempt}", s.teaching(s.replayPage)},
		{get, "/teacher/runs/{run}", s.teaching(s.replayPage)},
		{get, "/api/v1/classes/{class}/board", s.teaching(s.board)},
		{post, "/api/v1/assignments/{assignment}/trials", s.teaching(s.tryAssignment)},
		{get, "/api/v1/students/{student}", s.teaching(s.studentDetail)},
		{post, "/api/v1/students/{student}/hints", s.teaching(s.sendHint)},
		{post, "/api/v1/students/{student}/hand", s.teaching(s.raiseHand)},
		{get, "/api/v1/attempts/{attempt}", s.teaching(s.attemptRun)},
	}
}

func (s *Server) router() http.Handler {
	router := chi.NewRouter()
	router.Use(s.identify, s.logRequests, s.limitRequests, s.refuseCrossSite, s.limitBody, middleware.GetHead)
	for _, route := range s.routes() {
		router.Method(route.method, s.prefix+route.pattern, s.serve(route.handle))
	}
	if s.prefix != "" {
		router.Handle(s.prefix, http.RedirectHandler(s.prefix+"/", http.StatusFound))
	}
	router.NotFound(s.serve(func(http.ResponseWriter, *http.Request) error { return apierr.ErrNotFound }))
	router.MethodNotAllowed(s.serve(func(_ http.ResponseWriter, r *http.Request) error {
		return apierr.New(apierr.WrongMethod, "http.wrong-method", "method", r.Method)
	}))
	return router
}
