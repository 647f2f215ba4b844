package upsert

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
)

// maxName is PostgreSQL's limit, in bytes. SQLite gets the same names.
const maxName = 63

// reserved are the names of Tidemark's own columns, and PostgreSQL's.
var reserved = []string{"_synced_at", "_deleted_at", "_stamp", "_ahead", "_hash", "tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"}

// freeName returns the wanted name or, if that is taken or too long, its start with a suffix that depends only on the path.
func freeName(wanted, path string, taken func(string) bool) string {
	name := wanted
	for name == "" || len(name) > maxName || taken(name) {
		suffix := "_" + digest(path)[:6]
		name, path = strings.ToValidUTF8(wanted[:min(len(wanted), maxName-len(suffix))], "")+suffix, path+"+"
	}
	return name
}

// freeTableName is freeName for a table that may have a schema.
func freeTableName(wanted, path string, taken func(string) bool) string {
	schema := wanted[:strings.IndexByte(wanted, '.')+1]
	return schema + freeName(wanted[len(schema):], path, func(name string) bool { return taken(schema + name) })
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:16])
}
