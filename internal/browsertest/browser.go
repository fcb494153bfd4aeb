package browsertest

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

// labHost is the server's name in the browser. Unlike 127.0.0.1 it is not a secure context, and neither is a lab's LAN.
const labHost = "lab.test"

// patience is how long a condition may take to come true. Only a failing test waits it out.
const patience = 45 * time.Second

// Options describe a visitor's browser. The zero value is an English one in a light window of 1366 by 768.
type Options struct {
	Width, Height int64
	// Language is its Accept-Language, such as "pt-BR".
	Language      string
	Dark          bool
	ReducedMotion bool
}

// Open shows a route, or a full link, in a new browser that shares no cookies or storage with any other.
func (s *Server) Open(route string, options ...Options) *Tab {
	s.t.Helper()
	if s.browser == nil {
		s.browser = launch(s.t)
	}
	ctx, cancel := chromedp.NewContext(s.browser, chromedp.WithNewBrowserContext())
	return s.attach(ctx, cancel, route, cmp.Or(options...))
}

// NewTab shows a route in another tab of the same browser, with its cookies and local storage.
func (tab *Tab) NewTab(route string) *Tab {
	tab.t.Helper()
	ctx, cancel := chromedp.NewContext(tab.ctx)
	return tab.server.attach(ctx, cancel, route, Options{})
}

// Close closes a tab as its user would, so that the page is told.
func (tab *Tab) Close() {
	tab.t.Helper()
	call(tab, page.Close, cdp.Empty{})
}

func (s *Server) attach(ctx context.Context, cancel context.CancelFunc, route string, options Options) *Tab {
	s.t.Helper()
	s.t.Cleanup(cancel)
	must(s.t, chromedp.Do(ctx))
	tab := &Tab{t: s.t, server: s, ctx: ctx, site: strings.Replace(s.URL, "127.0.0.1", labHost, 1)}
	s.tabs = append(s.tabs, tab)
	tab.watchConsole()
	tab.emulate(options)
	tab.Go(route)
	return tab
}

func launch(t *testing.T) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)), chromedp.NoSandbox,
		chromedp.Flag("no-proxy-server", true),
		// Each window would otherwise start renderers for a toolbar that nobody sees.
		chromedp.Flag("disable-features", "Translate,InitialWebUI,WebUIReloadButton,WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI"),
		chromedp.Flag("host-resolver-rules", "MAP "+labHost+" 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	browser, cancel := chromedp.NewContext(allocator)
	t.Cleanup(cancel)
	must(t, chromedp.Do(browser))
	return browser
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{
		os.Getenv("CHROMIUM"), "chromium", "google-chrome", "chromium-browser",
		"/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Lacking(t, "Chromium (install it, or set CHROMIUM to its path)")
	return ""
}

// Lacking skips a test for want of a tool. In CI, where every test must run, it fails the test.
func Lacking(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}

func (tab *Tab) emulate(o Options) {
	tab.t.Helper()
	scheme, motion := "light", "no-preference"
	if o.Dark {
		scheme = "dark"
	}
	if o.ReducedMotion {
		motion = "reduce"
	}
	tab.Resize(cmp.Or(o.Width, 1366), cmp.Or(o.Height, 768))
	call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: motion},
	}})
	call(tab, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{
		UserAgent: Eval[string](tab, "navigator.userAgent"), AcceptLanguage: cmp.Or(o.Language, "en-GB"),
	})
}
