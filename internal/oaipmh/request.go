package oaipmh

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"
)

const (
	maxPageSize = 256 << 20
	// maxWait is the longest Retry-After that is waited out.
	maxWait = time.Hour
)

// A Request says which records to collect.
type Request struct {
	// URL is the repository's base URL. Arguments of OAI-PMH in it are defaults for the fields below.
	URL                      string
	Prefix, Set, From, Until string
	// Token takes up a list where an earlier harvest stopped.
	Token string
	// Limit, if not 0, is the most records to collect.
	Limit int
}

// prepare returns the base URL, and the arguments of the first request.
func (r Request) prepare() (*url.URL, url.Values, error) {
	base, err := url.Parse(r.URL)
	if err != nil || (base.Scheme != "http" && base.Scheme != "https") || base.Host == "" {
		return nil, nil, fmt.Errorf("%q is not a web address: give the repository's OAI-PMH base URL, starting with https://", r.URL)
	}
	given, query := base.Query(), url.Values{"verb": {"ListRecords"}, "metadataPrefix": {"oai_dc"}}
	for name, value := range map[string]string{"metadataPrefix": r.Prefix, "set": r.Set, "from": r.From, "until": r.Until} {
		if value = cmp.Or(value, given.Get(name)); value != "" {
			query.Set(name, value)
		}
		given.Del(name)
	}
	for _, name := range []string{"verb", "identifier", "resumptionToken"} {
		given.Del(name)
	}
	base.RawQuery, base.Fragment = given.Encode(), ""
	return base, query, checkDates(query.Get("from"), query.Get("until"))
}

func checkDates(from, until string) error {
	for _, date := range []string{from, until} {
		_, dayErr := time.Parse(time.DateOnly, date)
		_, secondErr := time.Parse("2006-01-02T15:04:05Z", date)
		if date != "" && dayErr != nil && secondErr != nil {
			return fmt.Errorf("%q is not a date: write it as 2024-01-31 or 2024-01-31T12:00:00Z", date)
		}
	}
	switch {
	case from == "" || until == "":
	case len(from) != len(until):
		return errors.New("--from and --until must be written alike: give a time in both or in neither")
	case from > until:
		return fmt.Errorf("--from %s is later than --until %s: swap them", from, until)
	}
	return nil
}

func resumption(token string) url.Values {
	return url.Values{"verb": {"ListRecords"}, "resumptionToken": {token}}
}

// A busyError is a refusal for now, with the wait that the server asks for.
type busyError struct {
	status string
	wait   time.Duration
}

func (e *busyError) Error() string { return "the server answered " + e.status }
func (e *busyError) Unwrap() error { return &backoff.RetryAfterError{Duration: e.wait} }

// fetch gets one page, trying again after the faults that may pass.
func (r *harvest) fetch(ctx context.Context, query url.Values) (page, error) {
	policy := backoff.NewExponentialBackOff()
	policy.InitialInterval, policy.Multiplier, policy.RandomizationFactor = r.Pause, 2, 0.2
	passing := false
	found, err := backoff.Retry(ctx,
		func() (page, error) {
			found, err := r.fetchOnce(ctx, query)
			_, final := errors.AsType[*backoff.PermanentError](err)
			passing = !final
			return found, err
		},
		backoff.WithBackOff(policy), backoff.WithMaxTries(uint(max(r.Retries, 0))+1), backoff.WithMaxElapsedTime(0),
		backoff.WithNotify(func(err error, wait time.Duration) {
			r.Note(fmt.Sprintf("page %d: %v; trying again in %s", r.Pages+1, err, wait.Round(100*time.Millisecond)))
		}))
	if ctx.Err() != nil {
		return page{}, ctx.Err()
	}
	if err != nil && passing {
		err = fmt.Errorf("%w; try again later, or with more --retries", err)
	}
	return found, err
}

func (r *harvest) fetchOnce(ctx context.Context, query url.Values) (page, error) {
	address := *r.base
	if address.RawQuery != "" {
		address.RawQuery += "&"
	}
	address.RawQuery += query.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return page{}, backoff.Permanent(err)
	}
	request.Header.Set("User-Agent", r.UserAgent)
	response, err := r.Client.Do(request)
	if err != nil {
		return page{}, r.unreachable(err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return page{}, refusal(response)
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxPageSize+1))
	switch {
	case err != nil:
		return page{}, fmt.Errorf("the answer broke off (%w)", err)
	case len(body) > maxPageSize:
		return page{}, backoff.Permanent(fmt.Errorf("a page is larger than the limit of %d MB: harvest in parts with --set, or --from and --until", maxPageSize>>20))
	}
	return parsePage(body)
}

// unreachable gives up at once on an address that has never answered, which is most likely mistyped.
func (r *harvest) unreachable(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		err = wrapped.Err
	}
	dial, _ := errors.AsType[*net.OpError](err)
	_, untrusted := errors.AsType[*tls.CertificateVerificationError](err)
	if untrusted || (r.Pages == 0 && dial != nil && dial.Op == "dial") {
		return backoff.Permanent(fmt.Errorf("cannot reach the server (%w): check the address and your connection", err))
	}
	return fmt.Errorf("no answer from the server (%w)", err)
}

func refusal(response *http.Response) error {
	code := response.StatusCode
	status := fmt.Sprintf("%d %s", code, http.StatusText(code))
	wait, asked := retryAfter(response.Header.Get("Retry-After"))
	switch {
	case code < http.StatusInternalServerError && code != http.StatusTooManyRequests && code != http.StatusRequestTimeout:
		return backoff.Permanent(fmt.Errorf("the server answered %s: check that this is the repository's OAI-PMH base URL, and open to you", status))
	case wait > maxWait:
		return backoff.Permanent(fmt.Errorf("the server answered %s and asks for a wait of %s: harvest again then", status, wait.Round(time.Minute)))
	case asked:
		return &busyError{status, wait}
	}
	return errors.New("the server answered " + status)
}

// retryAfter reads a number of seconds or a date.
func retryAfter(header string) (time.Duration, bool) {
	if seconds, err := strconv.ParseUint(header, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	when, err := http.ParseTime(header)
	return max(0, time.Until(when)), err == nil
}
