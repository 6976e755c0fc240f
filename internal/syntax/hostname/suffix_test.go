package hostname_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestSuffixes(t *testing.T) {
	type facts struct {
		isSuffix, isOpen, isPublic bool
		icannSuffix, registrable   string
	}
	for name, want := range map[string]facts{
		"com":               {isSuffix: true, isOpen: true, icannSuffix: "com"},
		"co.uk":             {isSuffix: true, isOpen: true, icannSuffix: "co.uk"},
		"www.example.co.uk": {isPublic: true, icannSuffix: "co.uk", registrable: "example.co.uk"},
		"example.com":       {isPublic: true, icannSuffix: "com", registrable: "example.com"},
		"github.io":         {isSuffix: true, isOpen: true, isPublic: true, icannSuffix: "io"},
		"kobe.jp":           {isOpen: true, isPublic: true, icannSuffix: "jp", registrable: "kobe.jp"}, // the list has "*.kobe.jp"
		"localhost":         {},
		"db.internal":       {registrable: "db.internal"},
		"example.onion":     {icannSuffix: "onion", registrable: "example.onion"},
	} {
		t.Run(name, func(t *testing.T) {
			got := facts{
				hostname.IsSuffix(name), hostname.OpenToStrangers(name), hostname.IsPublicName(name),
				hostname.ICANNSuffix(name), hostname.Registrable(name),
			}
			if got != want {
				t.Errorf("%s: got %+v, want %+v", name, got, want)
			}
		})
	}
}

func TestATopLevelNameWithOnlyAWildcardIsListed(t *testing.T) {
	testkit.ExpectTexts(t, hostname.ICANNSuffix, []testkit.TextCase{
		{"the name itself", "ck", "ck"},
		{"below the wildcard", "example.co.ck", "co.ck"},
	})
}
