package main

import (
	"runtime/debug"
	"testing"
)

func TestVersion(t *testing.T) {
	commit := []debug.BuildSetting{{Key: "vcs", Value: "git"}, {Key: "vcs.revision", Value: "0123abc"}}
	for name, c := range map[string]struct {
		info *debug.BuildInfo
		want string
	}{
		"a version":           {&debug.BuildInfo{Main: debug.Module{Version: "v1.2.3"}, Settings: commit}, "v1.2.3"},
		"a development build": {&debug.BuildInfo{Main: debug.Module{Version: "(devel)"}, Settings: commit}, "0123abc"},
		"only a commit":       {&debug.BuildInfo{Settings: commit}, "0123abc"},
		"neither":             {&debug.BuildInfo{}, "(devel)"},
		"no information":      {nil, "(devel)"},
	} {
		t.Run(name, func(t *testing.T) {
			if got := version(c.info); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
	info, _ := debug.ReadBuildInfo()
	if out, errs, status := execute("", "--version"); out != "urlclassify "+version(info)+"\n" || errs != "" || status != allMatch {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
}
