package main

import (
	"strings"
	"testing"
)

func TestAllowFlags(t *testing.T) {
	const file = samples + "allow.txt"
	for args, want := range map[string]string{
		"check --allow a.example --allow myapp:,!/x https://a.example/ myapp://Item myapp:/x": "MATCH\thttps://a.example/\nMATCH\tmyapp://Item\nNOT_A_MATCH\t\"myapp:/x\"\trule-denied\n",
		"check --allow-file " + file + " --allow !/x --base /a/ b /x":                         "MATCH\t/a/b\nNOT_A_MATCH\t\"/x\"\trule-denied\n",
		"check --json --allow-file " + file + " /a":                                           `"rule":"line 2: /**"}`,
		"explain --allow-file " + file + " https://ads.example.com/":                          "rule           line 7: !ads.example.com\n",
		"explain --allow **.example.com https://example.com/":                                 "rule           **.example.com\n",
		"explain --allow **.example.com https://example.com:1/":                               "rule           **.example.com\n",
		"check --allow a.example --host b --absolute x":                                       "--absolute cannot be mixed",
		"check --allow-file " + samples + "filter.txt x":                                      "filter.txt: allowlist: line 2: ",
	} {
		if out, errs, _ := execute("", strings.Fields(args)...); !strings.Contains(out+errs, want) {
			t.Errorf("%s: got %q, %q", args, out, errs)
		}
	}
}
