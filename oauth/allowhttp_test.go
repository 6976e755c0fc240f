package oauth_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/oauth"
)

func TestTheErrorForHTTPNamesTheOption(t *testing.T) {
	_, err := oauth.NewRedirectURIs("http://app.example/callback")
	urltest.ErrorHas(t, err, "register it with https", "oauth.Options.AllowHTTP")
}
