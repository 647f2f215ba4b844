package jobs

import (
	"errors"
	"fmt"

	"github.com/tidemark-sync/tidemark/internal/paging"
)

// A usageError is a mistake in a Request that only the source's metadata could show.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// A notResumableError is one that a resumed pass would only meet again, so the next run starts afresh.
type notResumableError struct{ error }

func (e notResumableError) Unwrap() error { return e.error }

// isResumable reports whether the next run may go on with the pass that an error ended.
func isResumable(err error) bool {
	_, isMarked := errors.AsType[notResumableError](err)
	return !isMarked && !errors.Is(err, paging.ErrUnsound)
}

// joinErrors is errors.Join for a message of one line. Either may be nil.
func joinErrors(first, second error) error {
	if first == nil || second == nil {
		return firstError(first, second)
	}

	return fmt.Errorf("%w; %w", first, second)
}
