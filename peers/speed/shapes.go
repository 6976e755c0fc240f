package main

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file times the rules for real URL shapes.

const videoID = `[\w-]{11}`

func shapeRows() []row {
	return []row{
		{"video links, with the provider and the id", "net/url and regexp", 1, func() (work, work) {
			links := videoLinks()
			return each(links, found(videoByCapture())), each(links, found(videoByHand()))
		}},
		{"10,000 path patterns", "10 patterns", 3, func() (work, work) { return amongPatterns(10_000), amongPatterns(10) }},
	}
}

// A videoParser returns the provider and the id of a video link, or two empty strings.
type videoParser func(text string) (provider, id string)

func found(parse videoParser) func(string) bool {
	return func(text string) bool { _, id := parse(text); return id != "" }
}

// videoLinks has three good links for each that is refused.
func videoLinks() (links []string) {
	for i := range 250 {
		links = append(links,
			fmt.Sprintf("https://v.example/abcde%06d", i),
			fmt.Sprintf("https://www.video.example/watch?v=abcde%06d&t=30", i),
			fmt.Sprintf("https://clips.example/video/%d", 100_000+i),
			fmt.Sprintf("https://www.video.example/channel/%d", i))
	}
	return links
}

func videoByCapture() videoParser {
	watch := query.NewBuilder().Required("v", videoID).MustBuild()
	video := urlclassifier.Or(
		urlclassifier.HTTPS("v.example").Name("short").Paths("/{v}").Where("v", videoID).MustBuild(),
		urlclassifier.HTTPS("www.video.example").Name("watch").Paths("/watch").Query(watch).MustBuild(),
		urlclassifier.HTTPS("clips.example").Name("clips").Paths("/{v}", "/video/{v}").Where("v", `\d+`).MustBuild(),
	)
	return func(text string) (provider, id string) {
		found, _ := urlclassifier.Capture(video, urlvalue.Parse(text))
		return found.Name(), found.Get("v")
	}
}

func videoByHand() videoParser {
	isID, isNumber := regexp.MustCompile(`^`+videoID+`$`), regexp.MustCompile(`^\d+$`)
	return func(text string) (provider, id string) {
		u, err := url.Parse(text)
		if err != nil || u.Scheme != "https" || u.User != nil {
			return "", ""
		}
		shape := isID
		switch strings.TrimSuffix(strings.ToLower(u.Host), ":443") {
		case "v.example":
			provider, id = "short", strings.TrimPrefix(u.Path, "/")
		case "www.video.example":
			if u.Path != "/watch" {
				return "", ""
			}
			if values := u.Query()["v"]; len(values) == 1 {
				provider, id = "watch", values[0]
			}
		case "clips.example":
			provider, id, shape = "clips", strings.TrimPrefix(strings.TrimPrefix(u.Path, "/"), "video/"), isNumber
		}
		if !shape.MatchString(id) {
			return "", ""
		}
		return provider, id
	}
}

// amongPatterns checks URLs against n patterns that differ in their first segment.
func amongPatterns(n int) work {
	b := urlclassifier.HTTPS("api.example")
	for i := range n {
		b.Paths(fmt.Sprintf("/kind%d/{id}/parts/{part}", i))
	}
	var urls []string
	for i := range 1000 {
		urls = append(urls, fmt.Sprintf("https://api.example/kind%d/%d/parts/a", i*7919%n, i))
	}
	return classify(urls, b.MustBuild())
}
