package testdb

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

var errNoBinaries = errors.New("there is no PostgreSQL: install it, or set TIDEMARK_TEST_POSTGRES to a server's URL")

// A Cluster is a PostgreSQL server of the tests' own.
type Cluster struct {
	Address          string
	binaries, folder string
}

// OwnCluster starts a server that a test may stop.
func OwnCluster(t testing.TB) *Cluster {
	t.Helper()
	c, err := startCluster()
	if errors.Is(err, errNoBinaries) {
		t.Skip("SKIPPED: this test needs PostgreSQL's binaries")
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.remove)
	return c
}

func findBinaries() string {
	found, _ := exec.LookPath("initdb")
	for _, pattern := range []string{"/usr/lib/postgresql/*/bin/initdb", "/usr/pgsql-*/bin/initdb", "/opt/homebrew/opt/postgresql*/bin/initdb"} {
		if matches, _ := filepath.Glob(pattern); found == "" && len(matches) > 0 {
			found = matches[len(matches)-1]
		}
	}
	return found
}

func startCluster() (c *Cluster, err error) {
	initdb := findBinaries()
	if initdb == "" {
		return nil, errNoBinaries
	}
	port, err := FreePort()
	if err != nil {
		return nil, err
	}
	c = &Cluster{binaries: filepath.Dir(initdb), Address: fmt.Sprintf("postgres://postgres@127.0.0.1:%d/postgres?sslmode=disable", port)}
	if c.folder, err = os.MkdirTemp("", "tidemark-postgres-"); err != nil {
		return nil, err
	}
	err = os.Chmod(c.folder, 0o777)
	if err == nil {
		err = c.tool("initdb", "--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C", "data")
	}
	if err == nil {
		err = c.control("start", "-o", fmt.Sprintf("-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c max_connections=200", port))
	}
	if err != nil {
		c.remove()
		return nil, err
	}
	return c, nil
}

// Crash stops the server without a checkpoint, and starts it again.
func (c *Cluster) Crash() error { return c.control("restart", "--mode=immediate") }

func (c *Cluster) control(args ...string) error {
	return c.tool("pg_ctl", append([]string{"--pgdata=data", "--log=log", "--wait"}, args...)...)
}

func (c *Cluster) tool(name string, args ...string) error {
	command := Unprivileged(exec.CommandContext(context.Background(), filepath.Join(c.binaries, name), args...))
	command.Dir = c.folder
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w: %s", name, err, output)
	}
	return nil
}

func (c *Cluster) remove() {
	_ = c.control("stop", "--mode=immediate") // it may never have started
	_ = os.RemoveAll(c.folder)
}

// FreePort returns a port on loopback that nothing listens on.
func FreePort() (int, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return 0, err
	}
	defer listener.Close()
	address, _ := listener.Addr().(*net.TCPAddr)
	return address.Port, nil
}
