package oauth_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/oauth"
)

func TestTheErrorForHTTPNamesTheOption(t *testing.T) {
	_, err := oauth.NewRedirectURIs("http://app.example/callback")
	testkit.ErrorHas(t, err, "register it with https", "oauth.Options.AllowHTTP")
}
