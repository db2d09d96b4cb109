"""A project in which each rule on training and human factors finds something."""


def add_troubles(log, files):
    log.import_files(
        files.csv(
            "people-items.csv",
            "id,kind,title,precedence,audience,activity,training_type,completed,expires",
            "M-T,Mitigation,Drivers are trained,training,,,,,",
            "M-U,Mitigation,Signallers are trained,training,,,,,",
            "M-W,Mitigation,A bell rings,warning,,,,,",
            "TR1,TrainingRequirement,Degraded working,,train crews,abnormal operation,continuing,,",
            "REC1,TrainingRecord,Ada Example,,train crews,,,2020-01-01,2021-01-01",
            "S2,System,Depot,,,,,,",
            "HMI1,HumanInterface,Cab display,,,,,,",
            "HT1,HumanTask,Enter the train's length,,,,,,",
        ),
        files.csv(
            "people-links.csv",
            "from,type,to",
            *(f"{mitigation},MITIGATES,H1" for mitigation in ("M-T", "M-U", "M-W")),
            "TR1,TRAINS_FOR,M-T",
            "REC1,TRAINED_IN,TR1",
            "HMI1,INTERFACE_OF,S1",
            "HT1,TASK_FOR,M-T",
        ),
    )
