package cli

const release = "0.1.0"

// revision is the time and hash of the commit. The Makefile sets it where there is a git history.
var revision string

// version is that of the packages too.
func version() string {
	if revision == "" {
		return release + edition
	}
	return release + "+" + revision + edition
}
