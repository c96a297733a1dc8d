from scenarios import EMF, NAMED, Scenario

SCENARIOS = {
    "file-name-pattern": Scenario(
        {NAMED: EMF}, {"final.emf": EMF}, ("final.emf", 1, 1, 1), (".", "--profile=release")
    ),
    "file-name-mismatch": Scenario(
        {NAMED: EMF},
        {NAMED: EMF.replace("112", "111")},
        (NAMED, 3, 1, 14),
        (".", "--profile=release"),
    ),
    "mixed-releases": Scenario(
        {"a.emf": EMF, "b.emf": EMF.replace("112", "111 112"), "c.emf": EMF},
        {"a.emf": EMF.replace("112", "110")},
        ("a.emf", 3, 1, 14),
    ),
    "missing-chunk": Scenario(
        {f"x_{n}.emf": EMF for n in (1, 2, 3)}, {"x_2.emf": None}, ("x_3.emf", 1, 1, 1)
    ),
}
