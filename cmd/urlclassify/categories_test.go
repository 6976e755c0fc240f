package main

import (
	"strings"
	"testing"
)

func TestAColumnThatMayHoldGroupsIsReported(t *testing.T) {
	const clean = ""
	table := write(t, "table.csv", "social.example,Social\n")
	for _, row := range []struct{ name, policy, want string }{
		{"users", "priority,category,action,users\n1,Social,allow,staff\n", `line 1: the column "users" is ignored`},
		{"several values", "priority,category,action,users\n1,Social,allow,\n2,Social,allow,staff\n3,Social,allow,all\n", `such as "staff" in line 3`},
		{"below a title", "Our rules\nRole;Priority;Category;Action\nstaff;1;Social;allow\n", `line 2: the column "Role"`},
		{"beside a note", "priority,category,action,note,user name\n1,Social,allow,why,ann\n", `"user name"`},
		{"no name", "priority,category,action,\n1,Social,allow,7\n", "column 4, which has no name,"},
		{"no name, and first", ",priority,category,action\nstaff,1,Social,allow\n", "column 1, which has no name,"},
		{"numbers, and first", "team,priority,category,action\n7,1,Social,allow\n", `"team"`},
		{"no values", "priority,category,action,users\n1,Social,allow,\n1,Social,allow\n", clean},
		{"the header twice", "priority,category,action,users\n1,Social,allow,\npriority,category,action,users\n", clean},
		{"beside groups", "priority,category,action,groups,users\n1,Social,allow,,staff\n", clean},
		{"notes", "priority,category,action,Comment,notes,description,name,Rule_ID\n1,Social,allow,a,b,c,d,e\n", clean},
		{"notes in several words", "priority,category,action,Created by,Policy name,Comment (optional),Nr.,Unnamed: 0,RuleID\n1,Social,allow,a,b,c,d,e,f\n", clean},
		{"an unknown word beside a word of notes", "priority,category,action,login name\n1,Social,allow,staff\n", `"login name"`},
		{"the name of a class", "priority,category,action,Class name\n1,Social,allow,7b\n", `"Class name"`},
		{"row numbers", ",priority,category,action\n0,1,Social,allow\n", clean},
		{"the other name of the category", "priority,category,action,category_code\n1,Social,allow,SOC\n", clean},
		{"no header", "1,Social,allow\n", clean},
	} {
		t.Run(row.name, func(t *testing.T) {
			policy := write(t, "policy.csv", row.policy)
			out, warnings, _ := execute("", "categories", "--rules", table, "--policy", policy, "https://social.example/")
			if !strings.HasPrefix(out, "MATCH") {
				t.Errorf("got %q, %q; want the rule to hold for everyone", out, warnings)
			}
			if row.want == clean {
				if warnings != "" {
					t.Errorf("got %q, want no warning", warnings)
				}
				return
			}
			findings, _, status := execute("", "lint", "--format", "category", "--policy", policy, table)
			if status != someDoNot || strings.Count(warnings, "\n") != 1 {
				t.Errorf("got the status %d and the warnings %q; want 1, and one warning", status, warnings)
			}
			expectParts(t, warnings, policy+": line ", row.want)
			expectParts(t, findings, policy+": line ", row.want)
		})
	}
}

func TestQuietHidesTheWarningOnAColumn(t *testing.T) {
	table := write(t, "table.csv", "social.example,Social\n")
	policy := write(t, "policy.csv", "priority,category,action,users\n1,Social,allow,staff\n")
	if out, errs, status := execute("", "categories", "--quiet", "--rules", table, "--policy", policy, "https://social.example/"); out+errs != "" || status != allMatch {
		t.Errorf("got %q, %q, %d", out, errs, status)
	}
}

func TestLintShowsTheErrorsOfATableAndOfItsPolicy(t *testing.T) {
	for _, row := range []struct{ name, table, policy, want string }{
		{"a bad pattern", "a..example,A", "1,A,block", `line 1: pattern "a..example"`},
		{"a bad action", "a.example,A", "1,A,blok", `policy.csv: line 1: "blok" is not an action`},
		{"an unknown category", "a.example,A", "1,B,block", `policy.csv: rule 1: the category "B" does not exist`},
	} {
		t.Run(row.name, func(t *testing.T) {
			out, _, _ := execute("", "lint", "--format", "category", "--policy", write(t, "policy.csv", row.policy), write(t, "table.csv", row.table))
			expectParts(t, out, row.want)
		})
	}
}
