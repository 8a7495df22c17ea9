package core

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"winnow/indexing"
	"winnow/indexing/decisions"
	"winnow/record"
	"winnow/vocab"
)

// source tells decisions that came over HTTP from those of a desk.
const source = "http"

// A Ledger records decisions for those who have the token.
type Ledger struct {
	store  *decisions.Store // nil where there is no token
	digest [sha256.Size]byte
}

// OpenLedger leaves the home untouched if token is empty, and then admits nobody.
func OpenLedger(home, token string) (*Ledger, error) {
	if token == "" {
		return &Ledger{}, nil
	}
	store, err := decisions.Open(home)
	return &Ledger{store, sha256.Sum256([]byte(token))}, err
}

// Close closes the store of decisions.
func (l *Ledger) Close() error {
	if l.store == nil {
		return nil
	}
	return l.store.Close()
}

// Admit returns nil for a request that has the token. It is also taken as the password of basic
// authentication, for clients that can be given nothing but an address.
func (l *Ledger) Admit(r *http.Request) *Problem {
	if l.store == nil {
		return Problemf(http.StatusForbidden, "this server records nothing: start it with a token, in WINNOW_TOKEN or --token-file")
	}
	_, token, _ := r.BasicAuth()
	if kind, rest, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(kind, "Bearer") {
		token = strings.TrimSpace(rest)
	}
	// Comparing digests keeps even the token's length from showing in the time taken.
	if digest := sha256.Sum256([]byte(token)); subtle.ConstantTimeCompare(digest[:], l.digest[:]) != 1 {
		return Problemf(http.StatusUnauthorized, "the token is missing or wrong: send it as `Authorization: Bearer TOKEN`")
	}
	return nil
}

// Record stores the verdicts on one document. The request must have been admitted.
func (l *Ledger) Record(ctx context.Context, judged decisions.Judged) error {
	return l.store.Record(context.WithoutCancel(ctx), source, judged)
}

// DecisionOn returns a verdict on a concept as a desk would store it.
func DecisionOn(concept vocab.Concept, verdict decisions.Verdict) decisions.Decision {
	c := indexing.ChoiceOf(concept)
	if c.Field == "" {
		c.Field = record.Descriptor
	}
	return decisions.Decision{Field: c.Field, Scheme: c.Scheme, URI: c.URI, Notation: c.Notation, Label: c.Label, Verdict: verdict}
}
