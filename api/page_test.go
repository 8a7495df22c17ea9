package api

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"winnow/internal/refdata"
)

var screenshots = flag.String("screenshots", "", "`folder` to save pictures of the page in")

type tab struct {
	t   *testing.T
	ctx context.Context
}

// browse opens the page. The test fails if it throws, breaks its policy or asks another site for anything.
func browse(t *testing.T, s *site) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(refdata.Tool(t, "chromium")),
		chromedp.DisableGPU, chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-sync", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopClock := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	var mu sync.Mutex
	var faults []string
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mu.Lock()
		defer mu.Unlock()
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			faults = append(faults, fmt.Sprintf("%+v", e.ExceptionDetails.Exception))
		case *cdplog.EventEntryAdded:
			if e.Entry.Source == cdplog.EntrySourceSecurity {
				faults = append(faults, e.Entry.Text)
			}
		case *network.EventRequestWillBeSent:
			if strings.HasPrefix(e.Request.URL, "http") && !strings.HasPrefix(e.Request.URL, s.url+"/") {
				faults = append(faults, "asked for "+e.Request.URL)
			}
		}
	}))
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		stopClock()
		mu.Lock()
		defer mu.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	must(t, chromedp.Do(ctx)) // the browser lives as long as the context that it is first used with
	b := tab{t, ctx}
	b.do(chromedp.EmulateViewport(1360, 900), chromedp.Navigate(s.url))
	b.await(`document.querySelector('#scheme option[value=crops]')`)
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()
	must(b.t, chromedp.Do(ctx, steps...))
}

func (b tab) eval(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	must(b.t, err)
	return value
}

func (b tab) await(condition string) {
	b.t.Helper()
	for deadline := time.Now().Add(time.Minute); b.eval("Boolean("+condition+")") != "true"; time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("waited in vain for %s; the page reads:\n%s", condition, b.eval("document.body.innerText"))
		}
	}
}

func (b tab) expect(expression, want string) {
	b.t.Helper()
	if got := b.eval(expression); got != want {
		b.t.Errorf("%s is %q, want %q", expression, got, want)
	}
}

func (b tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

// walkTo presses a key until a condition holds of the focused element, which is called it.
func (b tab) walkTo(key, condition string) {
	b.t.Helper()
	for range 80 {
		if b.eval("(it => Boolean("+condition+"))(document.activeElement)") == "true" {
			return
		}
		b.press(key)
	}
	b.t.Fatalf("the keyboard does not reach %s", condition)
}

func (b tab) photograph(name string) {
	b.t.Helper()
	if *screenshots != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		must(b.t, err)
		must(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600))
	}
}

func TestPage(t *testing.T) {
	s := start(t, Options{})
	whole := browse(t, s)
	fresh := func(t *testing.T) tab {
		b := tab{t, whole.ctx}
		b.do(chromedp.Navigate(s.url))
		b.await(`document.querySelector('#scheme option[value=crops]')`)
		return b
	}

	t.Run("works by keyboard and keeps markup as text", func(t *testing.T) {
		b := fresh(t)
		const title = `🌽 <script>window.harmed=1</script> 𝒳 lovegrass <img src=x onerror=window.harmed=1> and wheat`
		b.eval(fmt.Sprintf(`document.getElementById('title').value = %q`, title))
		b.walkTo(kb.Tab, `it.id === 'scheme'`)
		b.press(kb.ArrowDown)
		b.walkTo(kb.Tab, `it.id === 'suggest'`)
		b.press(kb.Enter)
		b.await(`document.activeElement.id === 'results-heading' && document.querySelector('#descriptors')?.textContent.includes('teff <script>')`)
		b.expect(`document.getElementById('title-marks').textContent`, title+"\n")

		b.press(kb.Tab)
		b.walkTo(kb.ArrowDown, `it.closest('li').querySelector('.label').textContent.startsWith('teff')`)
		b.expect(`[...document.querySelectorAll('mark.singled')].map(m => m.textContent)`, "lovegrass")
		b.press(" ")

		b.walkTo(kb.Tab, `it.id === 'query'`)
		b.press("teff <")
		b.await(`document.querySelector('[role=option]')?.textContent.includes('teff <script>')`)
		b.press(kb.Enter)
		b.await(`document.getElementById('concept').textContent.includes('Scope<script>')`)
		b.expect(`document.activeElement.checked`, "true")
		b.walkTo(kb.Tab, `it.textContent === 'cereals'`)
		b.press(kb.Enter)
		b.await(`document.querySelector('#concept .label').textContent === 'cereals'`)
		b.press(" ")

		b.walkTo(kb.Tab, `it.id === 'format'`)
		b.expect(`document.getElementById('output').value`, "teff <script>window.harmed=1</script><img src=x onerror=window.harmed=1>; cereals")
		b.press(kb.ArrowDown + kb.ArrowDown)
		b.do(chromedp.Focus("#copy"))
		b.press(kb.Enter)
		b.await(`document.getElementById('copied').textContent === 'Copied.'`)
		b.expect(`document.getElementById('output').value`, crops+"c7\n"+crops+"cereals")
		b.expect(`[window.harmed, document.querySelectorAll('main script, main img').length]`, ",0")
		b.photograph("markup")
	})

	t.Run("fits wide and narrow screens", func(t *testing.T) {
		b := fresh(t)
		b.photograph("empty")
		b.do(chromedp.Click("#example"), chromedp.WaitVisible("#descriptors"), chromedp.SendKeys("#query", "cereals"))
		b.await(`document.querySelector('[role=option]')?.textContent === 'cerealsagrovoc'`)
		b.photograph("completions")
		b.press(kb.Enter)
		b.do(chromedp.WaitVisible("#concept dl"), chromedp.Click("#countries input"), chromedp.Click("#descriptors input"))
		for _, width := range []int64{1360, 900, 360} {
			for _, theme := range []string{"light", "dark"} {
				b.do(chromedp.EmulateViewport(width, 900))
				_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
					Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: theme}}})
				must(t, err)
				b.expect(`document.documentElement.scrollWidth <= innerWidth`, "true")
				b.expect(`[...document.querySelectorAll('.marked textarea')].every(field => field.scrollHeight <= field.clientHeight)`, "true")
				b.photograph(fmt.Sprintf("%d-%s", width, theme))
			}
		}
		b.do(chromedp.Click("[type=reset]"))
		b.expect(`document.querySelectorAll('mark, #suggestions li, #chosen li').length`, "0")
	})

	t.Run("styles a preview within its policy", func(t *testing.T) {
		b := tab{t, whole.ctx}
		b.do(chromedp.Navigate(s.url + "/reconcile/crops/preview?id=c7"))
		b.expect(`[window.harmed, getComputedStyle(document.body).fontSize]`, ",14px")
	})

	t.Run("says when the server has gone", func(t *testing.T) {
		b := fresh(t)
		must(t, s.stop())
		b.do(chromedp.Click("#example"))
		b.await(`document.querySelector('#status.failed')?.textContent.includes('does not answer')`)
	})
}

func TestThePageMayLoadOnlyItsOwnFiles(t *testing.T) {
	page := start(t, Options{}).get("/").is(200).has(`href="api/v1/openapi.json"`).lacks("http:", "https:", `="/`)
	answer{t: t, asked: "the policy", body: page.header.Get("Content-Security-Policy")}.
		has("default-src 'none'", "script-src 'self';", "require-trusted-types-for").lacks("unsafe", "*")
}
