package urlclassifier_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// try prints what Check makes of each text: the canonical text, or the reason for the refusal.
func try(policy *urlclassifier.Policy, texts ...string) {
	for _, text := range texts {
		safe, err := policy.Check(text)
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			safe = string(refusal.Reason)
		}
		fmt.Println(safe)
	}
}

// Video links from three hosts, with the name of the provider and the id.
func ExampleCapture() {
	const id = `[\w-]{11}`
	watch := query.NewBuilder().Required("v", id).MustBuild()
	video := urlclassifier.Or(
		urlclassifier.HTTPS("v.example").Name("short").Paths("/{v}").Where("v", id).MustBuild(),
		urlclassifier.HTTPS("www.video.example").Name("watch").Paths("/watch").Query(watch).MustBuild(),
		urlclassifier.HTTPS("clips.example").Name("clips").Paths("/{v}", "/video/{v}").Where("v", `\d+`).MustBuild(),
	)
	for _, text := range []string{
		"https://v.example/abcdefghijk", "https://www.video.example/watch?v=abcdefghijk&t=30", "https://clips.example/video/42",
		"https://v.example/abc", "https://www.video.example/watch?v=abcdefghijk&v=other", "https://v.example.evil.example/abcdefghijk",
	} {
		found, err := urlclassifier.Capture(video, urlvalue.Parse(text))
		if refusal, ok := errors.AsType[*urlclassifier.Error](err); ok {
			fmt.Println("refused:", refusal.Reason)
			continue
		}
		fmt.Println(found.Name(), found.Get("v"))
	}
	// Output:
	// short abcdefghijk
	// watch abcdefghijk
	// clips 42
	// refused: path-not-allowed
	// refused: query-key-repeated
	// refused: host-not-allowed
}

// A repository URL, with or without ".git". The first pattern that matches gives the values.
func ExampleHTTPS_repository() {
	repos := urlclassifier.HTTPS("git.example").
		Paths("/{owner}/{repo}.git", "/{owner}/{repo}").Where("owner", `[\w-]+`).Where("repo", `\w[\w.-]*`).
		NoQuery().NoFragment().MustBuild()

	found, err := urlclassifier.Capture(repos, urlvalue.Parse("HTTPS://git.example/ann/tools.git"))
	fmt.Println(found.Get("owner"), found.Get("repo"), found, err) // ann tools https://git.example/ann/tools.git <nil>

	try(repos, "https://git.example/ann/tools", "https://git.example//", "https://git.example/ann/.git", "https://git.example/ann/a%2Fb", "https://git.example:8443/ann/tools")
	// Output:
	// ann tools https://git.example/ann/tools.git <nil>
	// https://git.example/ann/tools
	// path-not-allowed
	// path-not-allowed
	// path-not-allowed
	// port-not-allowed
}

// A chat webhook has three segments that are not empty, and no query or fragment.
func ExampleHTTPS_webhook() {
	hooks := urlclassifier.HTTPS("hooks.chat.example").Paths("/services/{team}/{channel}/{secret}").NoQuery().NoFragment().MustBuild()
	const services = "https://hooks.chat.example/services/"
	try(hooks, services+"T0/B0/xyz", services+"T0//xyz", services+"T0/B0/xyz/more", services+"T0/B0/xyz?a", services+"T0/B0/xyz#")
	// Output:
	// https://hooks.chat.example/services/T0/B0/xyz
	// path-not-allowed
	// path-not-allowed
	// query-not-allowed
	// fragment-not-allowed
}

// Any ordinary http or https URL on a public host, for a database column of 255 bytes.
func ExampleBuilder_PublicOnly() {
	website := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).Absolute().PublicOnly().MaxLength(255).MustBuild()
	try(website, "http://Example.com", "https://example", "https://https://example.com", "http://192.168.0.1/", "example.com",
		"https://example.com/"+strings.Repeat("é", 40))
	// Output:
	// http://example.com/
	// host-not-public
	// host-not-public
	// host-not-public
	// relative-url
	// length-not-allowed
}

// The base URL of an API, to which a program will add a path.
func ExampleBuilder_NoQuery() {
	base := urlclassifier.HTTPS("**").NoQuery().NoFragment().MustBuild()
	try(base, "https://api.example/v1", "https://api.example/v1?", "https://api.example/v1#")
	// Output:
	// https://api.example/v1
	// query-not-allowed
	// fragment-not-allowed
}

// An image whose name ends in ".jpg", in any letter case.
func ExampleBuilder_Where() {
	images := urlclassifier.HTTPS("img.example").Paths("/{file...}").Where("file", `(?i).*[^/]\.jpg`).MustBuild()
	try(images, "https://img.example/2026/cat.JPG", "https://img.example/cat.jpg.html", "https://img.example/cat.html;.jpg", "https://img.example/page?.jpg")
	// Output:
	// https://img.example/2026/cat.JPG
	// path-not-allowed
	// path-not-allowed
	// path-not-allowed
}

func ExampleBuilder_NotPaths() {
	site := urlclassifier.HTTPS("example.com").NotPaths("/admin").MustBuild()
	try(site, "https://example.com/administrators", "https://example.com/admin", "https://example.com/Admin/users", "https://example.com/admin%2Fusers")
	// Output:
	// https://example.com/administrators
	// path-denied
	// path-denied
	// path-denied
}
