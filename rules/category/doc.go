// Package category sorts URLs into categories such as News or Games, as a web filter does. A [Table]
// gives the categories of a URL. An [Engine] then allows or blocks each category, for everyone or for
// some groups of users.
//
//	table, err := category.New(category.Entry{Pattern: "social.example", Category: "Social"})
//	if err != nil {
//		log.Fatal(err)
//	}
//	engine, err := category.NewEngine(table, category.Allow, category.Rule{Category: "Social", Action: category.Block})
//	if err != nil {
//		log.Fatal(err)
//	}
//	allowed := engine.Decide(urlvalue.Parse(untrusted)).Class == verdict.Match
//
// [Parse] reads a table from CSV, and [ParseFS] reads the folders of squidGuard.
//
// A pattern is a domain with an optional path, query and fragment. It covers the subdomains of that
// domain too. Only the most specific domain that matches counts. With "acme.com" in one category and
// "account.acme.com" in another, my.account.acme.com is only in the second category. Block rules on a
// table from ParseFS are an exception.
//
// # Guarantee and limits
//
// A block rule cannot be avoided by another spelling of the host, or by percent-encoding or dot
// segments in the path. A malformed URL is INVALID, so allow a URL only if the answer is MATCH. A table
// sees only the name in a URL, and not where that name resolves.
package category
