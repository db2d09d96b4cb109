"""What the report says besides its results."""

NOTICE = (
    "This report shows what one installation of haztrace answered to its reference cases. It is evidence for your own "
    "assessment of the tool. It is not a qualification, a certificate or an approval under any standard. No project's "
    "log was opened to make it."
)

INTENDED_USE = (
    "haztrace keeps a hazard log, and traces each hazard through its mitigations and requirements to test evidence. It "
    "classifies risks, calculates fault trees, compares rates in service with their thresholds, and lists what stands "
    "in the way of closing a hazard or entering service.",
    "It supports the judgement of competent people, and does not replace it. It controls no equipment and produces "
    "nothing that runs in a railway system. But a wrong output could hide a gap in a safety case. The worst would be a "
    "false 'verified', 'met', 'demonstrated' or 'ready', a risk class that is too low, or a row lost in an import.",
)

METHOD = (
    "Each case ran in a new log in a temporary folder, through the Python methods that the commands and the pages also "
    "call. Its expected values were written down beforehand, from the source beside them, and haztrace did not "
    "calculate them. A case that stops with an error is a miss. The steps of every case are in the folder "
    "validation/reference of the installed package."
)

CHECKSUM = (
    "The source checksum is the SHA-256 of a list of the checksums of haztrace's code, queries and reference cases. "
    "Two installations of one release give the same value. Run the validation again after you upgrade haztrace, Python "
    "or a library, and on each computer whose results you rely on."
)

LIMITS = (
    ("A sample", "The cases are examples, and prove nothing about other inputs. They try only some of the rules."),
    (
        "Independence",
        "The cases come with haztrace, and no independent body has assessed them. The expected answers of the stories "
        "are model-labelled: a language model wrote them from notes on the sources, some of which are drafts or "
        "unofficial copies. Where the source is a design law, it is haztrace's own rule, and not one of a standard.",
    ),
    ("The Neo4j store", "Only the embedded store is used. Several people writing at once is not tried either."),
    ("The ways in and out", "The pages, the HTTP API, sign-in, exports, and the contents of reports are not checked."),
    (
        "Other areas",
        "There is no case for the safety programme, the safety argument, views of the past, early warnings, or "
        "anything that falls due as days pass, such as a periodic test or the 15-day report.",
    ),
    (
        "Fault trees",
        "The trees have at most nine events. Cut sets, importance, uncertainty, negations, bow-ties and Open-PSA files "
        "are not checked.",
    ),
    (
        "Your own files",
        "Only small CSV, Excel and JUnit files are imported. ReqIF, Word, other test reports, your own layouts and "
        "your own risk matrix are not tried.",
    ),
    (
        "Your data",
        "haztrace cannot know whether a hazard is missing, a rate is true, or a test really tests its requirement.",
    ),
    (
        "Deliberate changes",
        "The checksums reveal damage and careless edits. Someone who can change the installation could also change "
        "this validation, and someone who can rewrite a whole log could give it new checksums.",
    ),
)

NOTICING = (
    (
        "A row lost or misread in an import",
        "The import counts what it read, and names what it left out. Compare that with your file, and read a sample of "
        "the hazard sheets.",
    ),
    ("A wrong risk class", "The hazard log report prints the matrix and each hazard's ranks. Look up the cell by eye."),
    (
        "A false 'verified'",
        "The trace matrix gives each chain from a hazard to a dated test result. Follow a sample back to the original "
        "test reports.",
    ),
    (
        "A false 'closed' or 'ready'",
        "Closing takes two approvers, who should read the evidence and not only the verdict. The readiness report "
        "lists every waiver.",
    ),
    (
        "A wrong fault-tree rate",
        "The fault-tree report gives the inputs and the leading cut sets, and the manual gives the formulas. Estimate "
        "the rate by hand, or export the tree as Open-PSA and solve it with another tool.",
    ),
    (
        "A wrong rate in service",
        "The count and the exposure stand beside each rate. A spreadsheet's CHISQ.INV gives the bounds from them.",
    ),
    (
        "A damaged or altered log",
        "Verifying the log checks its whole history. Each report states the journal head, so a report that is kept "
        "elsewhere shows whether the history was rewritten since.",
    ),
    ("A changed installation", "The versions or the source checksum differ from those in this report."),
)
