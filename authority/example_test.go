package authority_test

import (
	"fmt"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func ExampleBuilder() {
	hosts := authority.NewBuilder().HostGlobs("**.example.com").NotHostGlobs("admin.example.com").DefaultPort().MustBuild()
	for _, text := range []string{"https://www.example.com/", "https://admin.example.com/", "https://example.com:8443/"} {
		fmt.Println(hosts.Explain(urlvalue.Parse(text)))
	}
	// Output:
	// {MATCH  }
	// {NOT_A_MATCH host-denied admin.example.com}
	// {NOT_A_MATCH port-not-allowed }
}
