package guard_test

import (
	"compress/gzip"
	"context"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"time"
)

// An exchange is what an ordinary program and its server do. differential_test.go runs each.
type exchange struct {
	name      string
	slow      bool                  // it outlasts ClientOptions.Timeout, which is then shortTimeout
	transport func(*http.Transport) // changes the transport that the program gives
	client    func(*http.Client)    // changes the client that it gets
	serve     func(*run, http.ResponseWriter, *http.Request)
	call      func(*run)
	shows     string // is in the record of every setting, if the exchange does what its name says
}

const (
	shortTimeout = 2 * time.Second // long enough for all the handshakes of a busy machine
	longWait     = shortTimeout + 200*time.Millisecond
)

func withoutTimeout(c *http.Client) { c.Timeout = 0 }

func gets(paths ...string) func(*run) {
	return func(r *run) {
		for _, path := range paths {
			r.fetch(r.request(http.MethodGet, path, nil))
		}
	}
}

func echoBody(r *run, w http.ResponseWriter, request *http.Request) {
	body, err := io.ReadAll(request.Body)
	r.note("server", "body", string(body), err, "trailers", request.Trailer)
	_, _ = w.Write(body)
}

// redirectOnce sends a request that has no Referer to the "to" of its query.
func redirectOnce(r *run, w http.ResponseWriter, request *http.Request) {
	if request.Referer() != "" {
		echoBody(r, w, request)
		return
	}
	_, _ = io.Copy(io.Discard, request.Body)
	status, _ := strconv.Atoi(request.URL.Query().Get("status"))
	w.Header().Set("Location", request.URL.Query().Get("to"))
	w.WriteHeader(status)
}

func redirectsTo(locations ...string) func(*run) {
	var paths []string
	for _, location := range locations {
		paths = append(paths, "/a/./b?status=302&to="+url.QueryEscape(location))
	}
	return gets(paths...)
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func expectContinue(r *run) {
	text, markRead := strings.NewReader("payload"), sync.OnceFunc(func() { close(r.signal) })
	request := r.request(http.MethodPut, "/", readerFunc(func(p []byte) (int, error) { markRead(); return text.Read(p) }))
	request.ContentLength = text.Size()
	request.Header.Set("Expect", "100-continue")
	r.fetch(request)
}

func upgradeTo(protocol string) func(*run) {
	return func(r *run) {
		request := r.request(http.MethodGet, "/", nil)
		request.Header = http.Header{"Connection": {"Upgrade"}, "Upgrade": {protocol}}
		r.fetchWith(request, func(body io.Reader) {
			_, halfCloses := body.(interface{ CloseWrite() error })
			r.note("caller", "CloseWrite", halfCloses)
			if w, ok := body.(io.Writer); ok {
				io.WriteString(w, "ping")
			}
		})
	}
}

func switchAndEcho(_ *run, w http.ResponseWriter, request *http.Request) {
	conn, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return
	}
	defer conn.Close()
	io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: "+request.Header.Get("Upgrade")+"\r\n\r\n")
	_, _ = io.CopyN(conn, conn, int64(len("ping")))
}

func neverAnswer(r *run, _ http.ResponseWriter, request *http.Request) {
	close(r.signal)
	<-request.Context().Done()
	panic(http.ErrAbortHandler) // a normal end could still reach a client that is closing its TLS connection
}

var exchanges = []exchange{
	{
		name: "redirects of each status", serve: redirectOnce, shows: "POST /next 7",
		call: func(r *run) {
			for _, status := range []string{"300", "301", "302", "303", "304", "307", "308"} {
				r.fetch(r.request(http.MethodPost, "/?to=next&status="+status, strings.NewReader("payload")))
			}
		},
	},
	{
		name: "relative redirects", serve: redirectOnce, shows: "GET /a/next",
		call: redirectsTo("#top", "?page=2", "next", "../up", "/é", "/a b#é"),
	},
	{
		name: "redirects that the caller follows", serve: redirectOnce, shows: "Location:[next]",
		client: func(c *http.Client) {
			c.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
		},
		call: redirectsTo("#top", "next", "/é", "/a b#é"),
	},
	{
		name: "a CheckRedirect that changes the URL", serve: redirectOnce, call: redirectsTo("next"), shows: "GET /v2/a/next?signed",
		client: func(c *http.Client) {
			c.CheckRedirect = func(r *http.Request, _ []*http.Request) error {
				r.URL.Path, r.URL.RawQuery = "/v2"+r.URL.Path, "signed"
				return nil
			}
		},
	},
	{
		name: "cookies", shows: "Set-Cookie:[b=2]",
		serve: func(_ *run, w http.ResponseWriter, request *http.Request) {
			if request.URL.RawQuery != "" {
				w.Header().Set("Set-Cookie", request.URL.RawQuery)
			}
		},
		call: func(r *run) {
			gets("/private/x?a=1", "/private/../public/x?b=2", "/public/y", "/private/y", "/public/../private/y")(r)
			for _, path := range []string{"/?c=3", "/"} {
				request := r.request(http.MethodGet, path, nil)
				request.Host = "other.test"
				request.Header.Set("Cookie", "own=1")
				r.fetch(request)
			}
		},
	},
	{
		name: "trailers", shows: "X-Down:[2]",
		serve: func(r *run, w http.ResponseWriter, request *http.Request) {
			w.Header().Set("Trailer", "X-Down")
			echoBody(r, w, request)
			w.(http.Flusher).Flush() // or HTTP/2 gives a length, after which HTTP/1 has no trailers
			w.Header().Set("X-Down", "2")
		},
		call: func(r *run) {
			request := r.request(http.MethodPost, "/", strings.NewReader("payload"))
			request.ContentLength, request.Trailer = -1, http.Header{"X-Up": {"1"}}
			r.fetch(request)
		},
	},
	{
		name: "a slow upload", slow: true, client: withoutTimeout, serve: echoBody, shows: "caller: body xxxxxxxxxx no error",
		call: func(r *run) {
			trickle := readerFunc(func(p []byte) (int, error) { time.Sleep(longWait / 10); return copy(p, "x"), nil })
			request := r.request(http.MethodPut, "/", io.LimitReader(trickle, 10))
			request.ContentLength = 10
			r.fetch(request)
		},
	},
	{
		name: "a long poll", slow: true, call: gets("/"), shows: "body news no error",
		transport: func(t *http.Transport) { t.ResponseHeaderTimeout = time.Minute },
		client:    func(c *http.Client) { c.Timeout = time.Minute },
		serve:     func(_ *run, w http.ResponseWriter, _ *http.Request) { time.Sleep(longWait); io.WriteString(w, "news") },
	},
	{
		name: "a slow stream", slow: true, client: withoutTimeout, shows: "body second no error",
		serve: func(r *run, w http.ResponseWriter, _ *http.Request) {
			io.WriteString(w, "first")
			w.(http.Flusher).Flush()
			<-r.signal
			time.Sleep(longWait)
			io.WriteString(w, "second")
		},
		call: func(r *run) {
			r.fetchWith(r.request(http.MethodGet, "/", nil), func(body io.Reader) {
				_, _ = io.ReadFull(body, make([]byte, len("first")))
				close(r.signal)
			})
		},
	},
	{
		name: "100-continue", serve: echoBody, call: expectContinue, shows: "caller: body payload",
		transport: func(t *http.Transport) { t.ExpectContinueTimeout = time.Minute },
	},
	{
		name: "100-continue with no wait", call: expectContinue, shows: "the body comes unasked",
		serve: func(r *run, w http.ResponseWriter, request *http.Request) {
			select {
			case <-r.signal:
				r.note("server", "the body comes unasked")
			case <-time.After(800 * time.Millisecond):
			}
			echoBody(r, w, request)
		},
	},
	{
		name: "gzip", call: gets("/", "/"), shows: "body packed no error",
		serve: func(_ *run, w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			w.Header().Set("Content-Type", "text/plain")
			packed := gzip.NewWriter(w)
			defer packed.Close()
			io.WriteString(packed, "packed")
		},
	},
	{
		name: "cancellation before the headers", serve: neverAnswer, shows: "caller: canceled",
		call: func(r *run) {
			ctx, cancel := context.WithCancel(r.ctx)
			go func() { <-r.signal; cancel() }()
			r.fetch(r.request(http.MethodGet, "/", nil).WithContext(ctx))
		},
	},
	{
		name: "cancellation in the body", shows: "context context canceled",
		serve: func(r *run, w http.ResponseWriter, request *http.Request) {
			w.(http.Flusher).Flush()
			neverAnswer(r, w, request)
		},
		call: func(r *run) {
			ctx, cancel := context.WithCancel(r.ctx)
			defer cancel()
			r.fetchWith(r.request(http.MethodGet, "/", nil).WithContext(ctx), func(io.Reader) { cancel() })
		},
	},
	{
		name: "a client.Timeout that runs out", slow: true, serve: neverAnswer, call: gets("/"), shows: "deadline exceeded; time-out: true",
		transport: func(t *http.Transport) { t.ResponseHeaderTimeout = time.Minute },
		client:    func(c *http.Client) { c.Timeout = longWait },
	},
	{
		name: "HEAD", shows: "200 OK 4",
		serve: func(_ *run, w http.ResponseWriter, _ *http.Request) { io.WriteString(w, "text") },
		call:  func(r *run) { r.fetch(r.request(http.MethodHead, "/", nil)); gets("/")(r) },
	},
	{
		name: "204", call: gets("/", "/"), shows: "204 No Content",
		serve: func(_ *run, w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) },
	},
	{name: "a WebSocket", client: withoutTimeout, serve: switchAndEcho, call: upgradeTo("websocket"), shows: "body ping"},
	{name: "another upgrade", client: withoutTimeout, serve: switchAndEcho, call: upgradeTo("echo")}, // HTTP/2 has none
}
