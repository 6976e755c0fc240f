package main

import "runtime/debug"

// version returns the module's version from the build information, or else the commit.
func version(info *debug.BuildInfo) string {
	const unknown = "(devel)" // as the go command calls a build with no version
	if info == nil {
		return unknown
	}
	if info.Main.Version != "" && info.Main.Version != unknown {
		return info.Main.Version
	}
	for _, setting := range info.Settings {
		if setting.Key == "vcs.revision" {
			return setting.Value
		}
	}
	return unknown
}
