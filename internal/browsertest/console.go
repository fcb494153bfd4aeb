package browsertest

import (
	"slices"
	"strings"
	"sync"

	"github.com/chromedp/chromedp"
)

type console struct {
	mutex           sync.Mutex
	errors, allowed []string
}

// AllowErrors excuses the console errors that contain any of these texts, such as "404" in a test of a bad link.
func (tab *Tab) AllowErrors(texts ...string) {
	tab.console.mutex.Lock()
	defer tab.console.mutex.Unlock()
	tab.console.allowed = append(tab.console.allowed, texts...)
}

func (tab *Tab) watchConsole() {
	c, messages := &tab.console, chromedp.Console(tab.ctx)
	go func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Type == chromedp.ConsoleError || message.Type == chromedp.ConsoleException {
				c.mutex.Lock()
				c.errors = append(c.errors, message.Text+" ("+message.URL+")")
				c.mutex.Unlock()
			}
		}
	}()
	tab.t.Cleanup(func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		for _, text := range c.errors {
			if !slices.ContainsFunc(c.allowed, func(part string) bool { return strings.Contains(text, part) }) {
				tab.t.Errorf("in the console: %s", text)
			}
		}
	})
}
