package peers

import (
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gin-gonic/gin"
	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/labstack/echo/v4"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
)

// Each router serves /stream, /file and /redirect behind Redirector.Middleware. A stream sends one
// event, and then ends only when the client has gone. So the event arrives only if it was flushed.

const event = "data: 1\n\n"

type router func(file string, streamEnded chan<- struct{}) http.Handler

func ginRouter(file string, streamEnded chan<- struct{}) http.Handler {
	gin.SetMode(gin.TestMode)
	r := gin.New()
	r.GET("/stream", func(c *gin.Context) {
		clientGone := c.Stream(func(w io.Writer) bool {
			time.Sleep(time.Millisecond)
			if !c.Writer.Written() {
				io.WriteString(w, event)
			}
			return true
		})
		if clientGone {
			close(streamEnded)
		}
	})
	r.GET("/file", func(c *gin.Context) { c.File(file) })
	r.GET("/redirect", func(c *gin.Context) { c.Redirect(http.StatusFound, c.Query("to")) })
	return r
}

func echoRouter(file string, streamEnded chan<- struct{}) http.Handler {
	e := echo.New()
	e.GET("/stream", func(c echo.Context) error {
		err := c.Stream(http.StatusOK, "text/event-stream", strings.NewReader(event))
		c.Response().Flush()
		<-c.Request().Context().Done()
		close(streamEnded)
		return err
	})
	e.Filesystem = os.DirFS(filepath.Dir(file))
	e.GET("/file", func(c echo.Context) error { return c.File(filepath.Base(file)) })
	e.GET("/redirect", func(c echo.Context) error { return c.Redirect(http.StatusFound, c.QueryParam("to")) })
	return e
}

func chiRouter(file string, streamEnded chan<- struct{}) http.Handler {
	r := chi.NewRouter()
	r.Use(func(next http.Handler) http.Handler { // as chi's logger does
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			next.ServeHTTP(middleware.NewWrapResponseWriter(w, r.ProtoMajor), r)
		})
	})
	r.Get("/stream", func(w http.ResponseWriter, r *http.Request) {
		io.WriteString(w, event)
		w.(http.Flusher).Flush()
		<-r.Context().Done()
		close(streamEnded)
	})
	r.Get("/file", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, file) })
	r.Get("/redirect", func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, r.FormValue("to"), http.StatusFound) })
	return r
}

func TestRoutersWorkBehindTheMiddleware(t *testing.T) {
	file, content := filepath.Join(t.TempDir(), "a.txt"), strings.Repeat("0123456789", 10_000)
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	redirects := guard.Redirector{Allow: allowlist.MustNew("/**"), Fallback: "/home"}
	for name, newRouter := range map[string]router{"gin": ginRouter, "echo": echoRouter, "chi": chiRouter} {
		streamEnded := make(chan struct{})
		server := httptest.NewServer(redirects.Middleware(newRouter(file, streamEnded)))
		t.Cleanup(server.Close)
		client := server.Client()
		client.Timeout = 10 * time.Second
		client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
		// get returns the Location and up to limit bytes of the body, and then hangs up.
		get := func(t *testing.T, path string, limit int) (location, body string) {
			response, err := client.Get(server.URL + path)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			read, err := io.ReadAll(io.LimitReader(response.Body, int64(limit)))
			if err != nil {
				t.Fatal(err)
			}
			return response.Header.Get("Location"), string(read)
		}

		t.Run(name+"/stream", func(t *testing.T) {
			if _, body := get(t, "/stream", len(event)); body != event {
				t.Errorf("got %q, want %q", body, event)
			}
			select {
			case <-streamEnded:
			case <-time.After(10 * time.Second):
				t.Error("the handler was not told that the client had gone")
			}
		})
		t.Run(name+"/file", func(t *testing.T) {
			if _, body := get(t, "/file", 2*len(content)); body != content {
				t.Errorf("got %d bytes, want the %d of the file", len(body), len(content))
			}
		})
		t.Run(name+"/redirect", func(t *testing.T) {
			if location, _ := get(t, "/redirect?to=/a", 1000); location != "/a" {
				t.Errorf("an allowed target: got %q, want /a", location)
			}
			if location, body := get(t, "/redirect?to=//other.example", 1000); location != "/home" || body != "" {
				t.Errorf("a refused target: got %q and the body %q, want /home and none", location, body)
			}
		})
	}
}
