package api

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"net/http"
	"strconv"
	"strings"
	"time"
)

const (
	eventIDHeader        = "X-Agents-Webhook-Id"
	eventTimestampHeader = "X-Agents-Webhook-Timestamp"
	eventSignatureHeader = "X-Agents-Webhook-Signature"

	maxEventAge = 5 * time.Minute
)

// receiveWebhook takes an event as a hint that there is something to pull. It never parses the event's body.
func (s *Server) receiveWebhook(w http.ResponseWriter, r *http.Request) error {
	// An unknown job has no secret, and so is refused like a forgery. That keeps strangers from listing the jobs.
	name := r.PathValue("job")
	job, _ := s.worker.Job(name)

	if !bearsSecret(r, job.WebhookSecret) {
		if err := checkSignedEvent(r, job.WebhookSecret); err != nil {
			return err
		}
	}

	if job.Disabled {
		return refuseDisabled()
	}

	runID, err := s.worker.Notify(r.Context(), name, r.Header.Get(eventIDHeader))
	if err != nil {
		return err
	}

	return sendAccepted(w, runID)
}

// bearsSecret reports whether a request has the secret as its Bearer token. No token matches an empty secret.
func bearsSecret(r *http.Request, secret string) bool {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	matches := equalSecrets(strings.TrimSpace(token), secret)

	return matches && secret != "" && strings.EqualFold(scheme, "Bearer")
}

// checkSignedEvent returns an error unless an event is signed with the secret, is recent, and has an id.
func checkSignedEvent(r *http.Request, secret string) error {
	body, err := readBody(r)
	if err != nil {
		return err
	}

	if !isSignedWith(secret, r.Header, body) {
		return unauthorized("send this job's webhook_secret as a Bearer token, or the signature that is made with it")
	}

	if !isRecent(r.Header.Get(eventTimestampHeader)) {
		return unauthorized("the event's timestamp is more than 5 minutes from now")
	}

	if r.Header.Get(eventIDHeader) == "" {
		return invalidField(codeInvalidRequest, eventIDHeader, "is missing")
	}

	return nil
}

// isSignedWith reports whether an event's signature is the HMAC of "TIMESTAMP.BODY". An empty secret signs nothing.
func isSignedWith(secret string, header http.Header, body []byte) bool {
	// The HMAC is worked out even with no secret, so that an unknown job takes as long as a known one.
	mac := hmac.New(sha256.New, []byte(secret))
	mac.Write([]byte(header.Get(eventTimestampHeader) + "."))
	mac.Write(body)

	want := "sha256=" + hex.EncodeToString(mac.Sum(nil))
	got := strings.ToLower(header.Get(eventSignatureHeader))

	return secret != "" && hmac.Equal([]byte(got), []byte(want))
}

// isRecent reports whether a timestamp in Unix seconds is within maxEventAge of now, before or after.
func isRecent(timestamp string) bool {
	seconds, err := strconv.ParseInt(timestamp, 10, 64)
	if err != nil {
		return false
	}

	age := time.Since(time.Unix(seconds, 0))

	return age.Abs() <= maxEventAge
}
