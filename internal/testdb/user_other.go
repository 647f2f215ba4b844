//go:build !unix

package testdb

import "os/exec"

// Unprivileged returns the command as it is.
func Unprivileged(command *exec.Cmd) *exec.Cmd { return command }
