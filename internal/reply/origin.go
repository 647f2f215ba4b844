package reply

import (
	"cmp"
	"net"
	"net/url"
	"strings"
)

// Origin returns a URL's scheme, host and port, spelled so that equal origins have equal text.
func Origin(u *url.URL) string {
	port := "80"
	if u.Scheme == "https" {
		port = "443"
	}
	return u.Scheme + "://" + net.JoinHostPort(strings.ToLower(u.Hostname()), cmp.Or(u.Port(), port))
}
