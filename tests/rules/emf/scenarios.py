from scenarios import EMF, Scenario, against_genome

SCENARIOS = {
    "blank-after-keyword": Scenario(
        {"a.emf": EMF},
        {"a.emf": EMF.replace("DATA", "DATA ")},
        ("a.emf", 5, 5, 6),
        ("a.emf", "--profile=strict"),
    ),
    "seq-species-not-in-tree": Scenario(
        {"a.emf": EMF, "t.nh": "(ant,bee);"},
        {"t.nh": "(Ant,bee);"},
        ("a.emf", 4, 5, 8),
        ("a.emf", "--tree=t.nh"),
    ),
    "region-not-in-genome": against_genome("a.emf", EMF, EMF.replace("c1", "c2"), (4, 9, 11)),
    "length-unlike-genome": against_genome("a.emf", EMF, EMF.replace("=10", "=11"), (4, 18, 33)),
    "residues-unlike-genome": against_genome(
        "a.emf", EMF, EMF.replace("G\n//", "A\n//"), (4, 12, 15)
    ),
    "reference-unused-in-emf": against_genome("a.emf", EMF, EMF.replace("ant", "bee"), (1, 1, 1)),
}
