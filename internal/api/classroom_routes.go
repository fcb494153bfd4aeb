package api

import "net/http"

// classroomRoutes are those of students, teachers and live sessions. A handler inside studying or teaching is given
// only what is the caller's.
func (s *Server) classroomRoutes() []route {
	const get, post = http.MethodGet, http.MethodPost
	return []route{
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
		{get, "/teacher/classes/{class}/results.csv", s.teaching(s.exportCSV)},
		{get, "/teacher/classes/{class}/results.xlsx", s.teaching(s.exportWorkbook)},
		{get, "/teacher/classes/{class}/sources.zip", s.teaching(s.exportSources)},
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
