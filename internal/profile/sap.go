package profile

// successFactors is SAP SuccessFactors.
var successFactors = &Profile{
	Name:         "successfactors",
	HostSuffixes: []string{".successfactors.com", ".successfactors.eu", ".sapsf.com", ".sapsf.eu"},
	Namespaces:   []string{"SFOData"},

	// Its $skiptoken is a range of row numbers in base64. On custom entities it stays so under paging=snapshot.
	Paging: Paging{LinksAreOffsets: true},

	Caveats: []Caveat{{
		// A slice that takes effect later has the stamp of its entry, which the watermark has passed by then.
		KeyHas: []string{"startDate", "effectiveStartDate", "mdfSystemEffectiveStartDate"},
		Text: "The set is effective-dated. Without fromDate only today's slice comes, and a change that is dated " +
			"ahead never does. So the job's query has fromDate, and the table has a row for each slice.",
		Query:     map[string]string{"fromDate": "1900-01-01"},
		SettledBy: []string{"fromDate", "toDate", "asOfDate"},
	}},
}

// sapGateway is SAP Gateway, which serves the V2 APIs of S/4HANA and the ODP extractors.
// Each service there has paging code of its own, so nothing is known of its links.
var sapGateway = &Profile{
	Name: "sap-gateway",

	// SuccessFactors declares this too, and so comes first among the vendors.
	XMLNamespaces: []string{"http://www.sap.com/Protocols/SAPData"},

	Writes: Writes{NeedsCSRFToken: true},

	Caveats: []Caveat{{
		OfStamps: true,
		Text: "SAP often leaves a stamp such as LastChangeDate empty until a record's first change. " +
			"A new record then comes only with a repair, so repair as often as you need new records.",
	}},
}
