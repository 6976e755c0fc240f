package rulefile

import "strings"

var categoryColumn = Column{Names: []string{"category"}, Fallback: "category_code"} // as Citizen Lab names it

// CategoryTable is the layout of a file that puts patterns in categories.
var CategoryTable = Layout{
	Columns: []Column{{Names: []string{"pattern", "url", "domain"}}, categoryColumn},
	IsRule: func(cell string) bool {
		host, _, _ := strings.Cut(strings.Replace(cell, "://", "", 1), "/")
		return strings.Contains(host, ".") && !strings.ContainsAny(host, " \t,;")
	},
}

// groupsColumn is the place of the groups among the columns of CategoryRules.
const groupsColumn = 3

// CategoryRules is the layout of a file that allows and blocks categories.
var CategoryRules = Layout{
	Columns: []Column{
		{Names: []string{"priority"}}, categoryColumn, {Names: []string{"action"}},
		groupsColumn: {Names: []string{"groups", "group"}, Optional: true},
	},
	IsRule: func(cell string) bool { _, ok := WholeNumber(cell); return ok },
}
