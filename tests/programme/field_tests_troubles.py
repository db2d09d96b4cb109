"""Makes each rule of `field-tests` find something."""


def add_troubles(log, files):
    rows = ("U1,E1,1,Alder", "U2,E1,1,Birch", "U3,E1,1,Cedar Factory")
    units = files.csv("units.csv", "Unit,Component,Software version,Location", *rows)
    runs = files.csv(
        "field.csv", "test,outcome,date,ran_on,stage", "T1,pass,2025-06-02,U1,field", "T1,pass,2025-05-02,,x"
    )
    procedures = files.csv("procedures.csv", "id,kind,title,stage,tests", "TP1,TestProcedure,On site,feild,T1")
    log.import_files(units, runs, procedures)
