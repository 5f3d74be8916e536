from qtorch.analysis import tables


def test_labels_are_escaped_for_each_format():
    header, rows = ["graph", "solver"], [["=a|b_*c* 50% #1 & {x}", "q_8"]]
    assert tables.as_csv(header, rows).splitlines()[1].startswith("'=a")
    assert r"| =a\|b\_\*c\* 50% #1 \& {x} | q_8 |" in tables.as_markdown(header, rows)
    assert r"=a\textbar{}b\_{*}c{*} 50\% \#1 \& \{x\} & q\_8" in tables.as_latex(header, rows)
