// Package browser tries the console of `tidemark demo --serve` in headless Chromium.
// It is a module of its own, so that the product does not depend on chromedp.
package browser

import (
	"bufio"
	"context"
	"flag"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this `folder`")

// A tab is Chromium, signed in to a demo of its own.
type tab struct {
	t      *testing.T
	ctx    context.Context
	origin string
}

func openDemo(t *testing.T) *tab {
	t.Helper()

	b := &tab{t: t, ctx: startChromium(t)}

	address := startDemo(t)
	b.origin = "http://" + address.Host

	b.do(chromedp.EmulateViewport(1180, 700), chromedp.Navigate(address.String()))

	return b
}

func startChromium(t *testing.T) context.Context {
	t.Helper()

	var program string

	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			program = path
		}
	}

	if program == "" {
		t.Skip("Chromium is not installed")
	}

	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program),
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.DisableGPU,
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)

	ctx, stopBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stopBrowser)

	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)

	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}

	return ctx
}

// startDemo builds and starts the binary, and returns the address that it prints.
func startDemo(t *testing.T) *url.URL {
	t.Helper()

	binary := filepath.Join(t.TempDir(), "tidemark")

	build := exec.CommandContext(t.Context(), "go", "build", "-o", binary, "./cmd/tidemark")
	build.Dir = "../../../../.."

	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}

	demo := exec.CommandContext(t.Context(), binary, "demo", "--serve")
	demo.Env = append(os.Environ(), "TIDEMARK_LISTEN=127.0.0.1:0")
	demo.Stderr = t.Output()
	demo.Cancel = func() error { return demo.Process.Signal(os.Interrupt) }

	output, err := demo.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}

	if err := demo.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = demo.Wait() }) // the test's context has ended it

	line, _ := bufio.NewReader(output).ReadString('\n')

	address, err := url.Parse(strings.TrimSpace(strings.TrimPrefix(line, "The console is at ")))
	if err != nil || address.Host == "" {
		t.Fatalf("the demo printed no address: %q", line)
	}

	return address
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()

	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()

	if err := chromedp.Do(ctx, actions...); err != nil {
		b.t.Fatalf("%v, on a page that says:\n%s", err, b.text())
	}
}

func (b *tab) visit(path string) {
	b.t.Helper()
	b.do(chromedp.Navigate(b.origin + path))
}

// evaluate returns the zero value while a page is being replaced.
func evaluate[T any](b *tab, expression string) (result T) {
	ctx, cancel := context.WithTimeout(b.ctx, 5*time.Second)
	defer cancel()

	result, _ = chromedp.Run(ctx, chromedp.Evaluate[T](expression))

	return result
}

func (b *tab) text() string { return evaluate[string](b, "document.body.innerText") }

// await waits until a condition holds. If meanwhile is set, it is called between the tries.
func (b *tab) await(what string, holds func() bool, meanwhile func()) {
	b.t.Helper()

	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("gave up waiting for %s, on a page that says:\n%s", what, b.text())
		}

		if meanwhile != nil {
			meanwhile()
		}
	}
}

func (b *tab) says(parts ...string) bool {
	text := b.text()

	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
}

// sees waits until the page says something, by itself.
func (b *tab) sees(parts ...string) {
	b.t.Helper()
	b.await(strings.Join(parts, ", "), func() bool { return b.says(parts...) }, nil)
}

// seesOnReload is sees for a page that does not change by itself.
func (b *tab) seesOnReload(parts ...string) {
	b.t.Helper()
	b.await(strings.Join(parts, ", "), func() bool { return b.says(parts...) }, func() { b.do(chromedp.Reload()) })
}

// tabTo presses Tab until the focus is on something with a label.
func (b *tab) tabTo(label string) {
	b.t.Helper()

	const focused = `(e => (e.ariaLabel || e.labels?.[0]?.innerText || e.innerText).trim())(document.activeElement)`

	b.await("the focus to reach "+label,
		func() bool { return evaluate[string](b, focused) == label },
		func() { b.do(chromedp.KeyEvent("\t")) })
}

// press follows a link or presses a button from the keyboard, and waits for the page that it leads to.
func (b *tab) press(label string) {
	b.t.Helper()
	b.tabTo(label)

	ctx, cancel := context.WithTimeout(b.ctx, time.Minute)
	defer cancel()

	if _, err := chromedp.RunResponse(ctx, chromedp.KeyEvent("\r")); err != nil {
		b.t.Fatalf("pressing %s: %v", label, err)
	}
}

func (b *tab) typeInto(label, text string) {
	b.t.Helper()
	b.tabTo(label)
	b.do(chromedp.KeyEvent(text))
}

// look checks that the page fits a phone, and takes its pictures if those were asked for.
func (b *tab) look(name string) {
	b.t.Helper()

	const background = "getComputedStyle(document.body).backgroundColor"

	b.emulate("light", 1180)
	light := evaluate[string](b, background)
	b.photograph(name)

	b.emulate("dark", 375)
	b.photograph(name + "-phone")

	if width := evaluate[int](b, "document.documentElement.scrollWidth"); width > 375 {
		b.t.Errorf("the page %s is %d pixels wide on a phone", name, width)
	}

	if evaluate[string](b, background) == light {
		b.t.Errorf("the page %s has no dark colours", name)
	}

	b.emulate("light", 1180)
}

func (b *tab) emulate(colours string, width int64) {
	b.t.Helper()

	media := emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: colours}},
	}
	if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
		b.t.Fatal(err)
	}

	b.do(chromedp.EmulateViewport(width, 600))
}

func (b *tab) photograph(name string) {
	b.t.Helper()

	if *screenshots == "" {
		return
	}

	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	if err != nil {
		b.t.Fatal(err)
	}

	if err := os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600); err != nil {
		b.t.Fatal(err)
	}
}
