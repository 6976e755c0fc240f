// Package urltest helps you test your own policies and handlers. It is to policies what testing/fstest is
// to file systems. It imports package testing, so use it only in tests.
//
// Random bytes never guess a host name, but the rules know it. [Examples] returns URLs at the edges of the
// rules, and [Seed] gives them to a fuzz test. This test fails if a policy allows more than was meant:
//
//	func FuzzRepoPolicy(f *testing.F) {
//		urltest.Seed(f, repos)
//		f.Fuzz(func(t *testing.T, text string) {
//			if safe, err := repos.Check(text); err == nil && !meant.MatchString(safe) {
//				t.Errorf("%q is allowed", safe)
//			}
//		})
//	}
//
// [CheckLink] judges what a program wrote, such as a Location header. This test finds an open redirect,
// also in a handler that does not use this library:
//
//	func FuzzLogin(f *testing.F) {
//		urltest.Seed(f, targets)
//		f.Fuzz(func(t *testing.T, next string) {
//			w := httptest.NewRecorder()
//			app.ServeHTTP(w, httptest.NewRequest("GET", "/login?next="+url.QueryEscape(next), nil))
//			if err := urltest.CheckLink(targets, "/login", w.Header().Get("Location")); err != nil {
//				t.Error(err)
//			}
//		})
//	}
//
// Plain "go test" runs each of those tests on every example. With -fuzz, it also mutates them.
//
// The examples include private addresses and hosts of strangers. Never let a test fetch them.
package urltest
