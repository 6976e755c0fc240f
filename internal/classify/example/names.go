package example

// This file has the names that Examples guesses. Each list starts with its likeliest name. The lists are
// from general knowledge of what people deny. Do not add a name because a test misses it: the test
// would then measure nothing.

const (
	// deniedLabels are subdomains that a rule takes out of an allowed domain.
	deniedLabels = `admin internal staging dev test api private metadata login auth uploads mail corp intranet vpn
		secret evil beta sandbox ads cdn legacy db vault git old debug user-content localhost status`

	// privateHosts are what SSRF is after. Each is reserved, and each address is in another range.
	privateHosts = `metadata.google.internal 172.16.0.1 [fd00::1] 100.64.0.1 0.0.0.0 [fe80::1] printer.local
		router.home.arpa app.localhost 192.0.0.1 198.18.0.1 224.0.0.1 240.0.0.1`

	// deniedPorts are those of SSH, mail, databases and development servers.
	deniedPorts = `8080 22 8443 6379 3306 25 5432 3000 8000 9200 27017 2375`

	// deniedSegments are folders and endpoints that are denied as a whole.
	deniedSegments = `admin internal private login logout debug .git metrics .env config secret auth settings redirect
		actuator secrets wp-admin account health oauth users delete backup billing signout tmp cgi-bin console checkout
		cart search dashboard uploads status management drafts export test graphql token`

	// deniedActions are denied below such a folder, if the rest of the folder is allowed.
	deniedActions = `users delete settings config admin secrets keys pprof env login logout debug export token password
		metrics logs reset callback heapdump`

	// deniedFiles have a fixed place on a server.
	deniedFiles = `.env .git/config etc/passwd latest/meta-data wp-login.php debug/pprof server-status .htaccess
		actuator/env xmlrpc.php .git/HEAD robots.txt debug/vars .htpasswd phpinfo.php web.config .aws/credentials
		.ssh/id_rsa computeMetadata/v1 .DS_Store config.json WEB-INF/web.xml swagger.json actuator/heapdump favicon.ico`

	// deniedFileTypes stand for rules on the ending of a file.
	deniedFileTypes = `a.exe a.php a.zip a.pdf a.bak a.sql a.env a.js a.sh a.log a.svg a.key a.pem a.bat a.html a.jpg
		a.png a.msi a.dll a.map`

	// usualFolders are allowed, except for something below them.
	usualFolders = `api v1 docs static app public v2 assets files blog users images account download media products
		content uploads help wiki`

	// deniedPairs switch something on.
	deniedPairs = `debug=true debug=1 admin=true action=delete admin=1 role=admin action=edit action=logout mode=debug
		preview=true test=true mode=admin internal=true force=true download=1 redirect=true format=raw response_type=token
		raw=true delete=true logout=true prompt=none env=prod print=1 _method=DELETE`

	// limitedKeys often have a rule on their value, or may not repeat.
	limitedKeys = `url redirect_uri next id redirect token q page state return_to client_id callback returnUrl
		redirect_url target limit format lang code key sig continue dest api_key scope response_type file ref sort utm_source`
)
