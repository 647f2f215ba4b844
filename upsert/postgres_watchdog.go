package upsert

import (
	"context"
	"database/sql"
	"errors"
	"net"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lib/pq"
)

var errSilent = errors.New("the server has gone silent")

// A watchdog is a dialer whose connections fail when the server goes silent.
// lib/pq would wait for ever, and a plain deadline would also end a statement that is
// merely long. So a connection that has waited a while asks on another whether the server is at work.
type watchdog struct {
	config   pq.Config
	patience time.Duration
	// trippedAt is when the server was last found silent, in Unix nanoseconds.
	trippedAt atomic.Int64
	open      sync.Map
}

func newWatchdog(config pq.Config) *watchdog {
	return &watchdog{config: config, patience: 5 * time.Second}
}

// tripped holds for a moment, so that the steps after a failure do not each wait again.
func (w *watchdog) tripped() bool { return time.Since(time.Unix(0, w.trippedAt.Load())) < w.patience }

func (w *watchdog) Dial(network, address string) (net.Conn, error) {
	return w.DialContext(context.Background(), network, address)
}

func (w *watchdog) DialTimeout(network, address string, timeout time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	return w.DialContext(ctx, network, address)
}

func (w *watchdog) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	if w.tripped() {
		return nil, errSilent
	}
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	watched := &watchedConn{Conn: conn, watchdog: w}
	w.open.Store(watched, conn)
	return watched, nil
}

// probe reports whether the server answers, and whether it is working for this user.
func (w *watchdog) probe() (answers, working bool) {
	result := make(chan bool, 1)
	go func() {
		connector, err := pq.NewConnectorConfig(w.config)
		if err != nil {
			return
		}
		db := sql.OpenDB(connector)
		defer db.Close()
		var busy bool
		err = db.QueryRowContext(context.Background(), `SELECT count(*) > 0 FROM pg_stat_activity WHERE pid <> pg_backend_pid()
			AND usename = session_user AND state IN ('active', 'disabled') AND wait_event_type IS DISTINCT FROM 'Client'`).Scan(&busy)
		// A refusal, such as for too many connections, is a sign of life.
		result <- busy || pq.As(err) != nil
	}()
	select {
	case working = <-result:
		return true, working
	case <-time.After(2 * w.patience):
		return false, false
	}
}

func (w *watchdog) trip() {
	w.trippedAt.Store(time.Now().UnixNano())
	w.open.Range(func(_, conn any) bool {
		if closer, ok := conn.(net.Conn); ok {
			_ = closer.Close() // whoever waits on it gets the error
		}
		return true
	})
}

type watchedConn struct {
	net.Conn
	*watchdog
	// limited says that lib/pq has set a deadline of its own, as it does for the handshake.
	limited atomic.Bool
	// lastWrite keeps a COPY, whose reader hears nothing until the end, from looking like silence.
	lastWrite atomic.Int64
}

func (c *watchedConn) SetDeadline(t time.Time) error {
	c.limited.Store(!t.IsZero())
	return c.Conn.SetDeadline(t)
}

func (c *watchedConn) Close() error {
	c.open.Delete(c)
	return c.Conn.Close()
}

func (c *watchedConn) Read(p []byte) (n int, err error) {
	err = c.watch(c.SetReadDeadline, func() error {
		if n, err = c.Conn.Read(p); n > 0 {
			return nil
		}
		return err
	})
	return n, err
}

func (c *watchedConn) Write(p []byte) (written int, err error) {
	err = c.watch(c.SetWriteDeadline, func() error {
		n, err := c.Conn.Write(p[written:])
		if written += n; n > 0 {
			c.lastWrite.Store(time.Now().UnixNano())
		}
		return err
	})
	return written, err
}

func (c *watchedConn) watch(setDeadline func(time.Time) error, transfer func() error) error {
	if c.limited.Load() {
		return transfer()
	}
	for idle := 0; ; {
		if err := setDeadline(time.Now().Add(c.patience)); err != nil {
			return err
		}
		if err := transfer(); !errors.Is(err, os.ErrDeadlineExceeded) {
			return err
		}
		if time.Since(time.Unix(0, c.lastWrite.Load())) < c.patience/2 {
			idle = 0
			continue
		}
		answers, working := c.probe()
		if idle++; working {
			idle = 0
		}
		// An idle server may have answered just now, so it takes more than one look.
		if !answers || idle == 3 {
			c.trip()
			return &net.OpError{Op: "wait", Net: "tcp", Err: errSilent}
		}
	}
}
