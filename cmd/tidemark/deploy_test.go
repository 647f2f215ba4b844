package main

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/tidemark-sync/tidemark/fixtures"
	"github.com/tidemark-sync/tidemark/internal/expect"
	"github.com/tidemark-sync/tidemark/internal/testdb"
)

// A manifest has the parts of the Kubernetes objects that reach the binary. deploy/check holds the whole against Kubernetes' types.
type manifest struct {
	Data       map[string]string
	StringData map[string]string `yaml:"stringData"`
	Spec       struct {
		workload    `yaml:",inline"`
		JobTemplate struct{ Spec workload } `yaml:"jobTemplate"`
	}
}

type workload struct {
	Completions int
	Template    struct {
		Spec struct{ Containers []container }
	}
}

type container struct {
	Args          []string
	LivenessProbe struct {
		HTTPGet struct{ Path string } `yaml:"httpGet"`
	} `yaml:"livenessProbe"`
}

func readDeployFile(t *testing.T, name string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("../../deploy", name))
	expect.NoError(t, err)
	return text
}

func readManifest(t *testing.T, name string) (m manifest) {
	t.Helper()
	expect.NoError(t, yaml.NewDecoder(bytes.NewReader(readDeployFile(t, "kubernetes/"+name))).Decode(&m))
	return m
}

// deployed returns a maker of commands that see the ConfigMap and the Secret as a pod would, but for addresses on loopback.
func deployed(t *testing.T, listen string) func(args []string) *exec.Cmd {
	t.Helper()
	routes := http.NewServeMux()
	routes.Handle("/", fixtures.NewERP(5, 2))
	routes.HandleFunc("/id/connect/token", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write([]byte(`{"access_token":"issued"}`))
	})
	server, folder := httptest.NewServer(routes), t.TempDir()
	t.Cleanup(server.Close)
	config := strings.NewReplacer("https://example.my.erp.net", server.URL, "0.0.0.0:8080", listen).Replace(readManifest(t, "config.yaml").Data["tidemark.yaml"])
	expect.NoError(t, os.WriteFile(filepath.Join(folder, "tidemark.yaml"), []byte(config), 0o600))
	env := []string{"GORACE=atexit_sleep_ms=0"}
	for name, value := range readManifest(t, "secret.example.yaml").StringData {
		env = append(env, name+"="+value)
	}
	return func(args []string) *exec.Cmd {
		command := exec.CommandContext(t.Context(), "tidemark", strings.Fields(strings.ReplaceAll(strings.Join(args, " "), "/etc/tidemark", folder))...)
		command.Env, command.Stderr = append(slices.Clip(env), "TIDEMARK_DATABASE=sqlite:"+folder+"/test.db"), t.Output()
		return command
	}
}

func TestOneShotManifestsRunEachJobOnce(t *testing.T) {
	t.Parallel()
	plain, indexed := readManifest(t, "cronjob.yaml").Spec.JobTemplate.Spec, readManifest(t, "cronjob-sharded.yaml").Spec.JobTemplate.Spec
	unit := regexp.MustCompile(`(?m)^ExecStart=\S+ (.*)`).FindSubmatch(readDeployFile(t, "systemd/tidemark.service"))
	pods := map[string][]string{"CronJob": {strings.Join(plain.Template.Spec.Containers[0].Args, " ")}, "systemd": {string(unit[1])}}
	for i := range indexed.Completions {
		pods["Indexed"] = append(pods["Indexed"], strings.ReplaceAll(strings.Join(indexed.Template.Spec.Containers[0].Args, " "), "$(SHARD)", fmt.Sprint(i)))
	}
	for name, lines := range pods {
		command, results := deployed(t, "127.0.0.1:0"), ""
		for _, line := range lines {
			out, err := command([]string{line, "--json"}).Output()
			expect.NoError(t, err)
			results += string(out)
		}
		expect.Equal(t, name+": results", strings.Count(results, "\n"), 2)
		expect.Says(t, results, `"job":"orders","status":"ok","read":2`, `"job":"products","status":"ok","read":5`)
	}
}

func TestDeploymentAnswersItsProbe(t *testing.T) {
	t.Parallel()
	port, err := testdb.FreePort()
	expect.NoError(t, err)
	listen, pod := fmt.Sprint("127.0.0.1:", port), readManifest(t, "deployment.yaml").Spec.Template.Spec.Containers[0]
	daemon := deployed(t, listen)(pod.Args)
	expect.NoError(t, daemon.Start())
	probe, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http://"+listen+pod.LivenessProbe.HTTPGet.Path, nil)
	expect.NoError(t, err)
	expect.Eventually(t, "the probe to pass", func() bool {
		resp, err := http.DefaultClient.Do(probe)
		return err == nil && resp.Body.Close() == nil && resp.StatusCode == http.StatusOK
	})
	expect.NoError(t, daemon.Process.Signal(syscall.SIGTERM))
	expect.NoError(t, daemon.Wait())
}
