"""A short run of `sequences`. The benchmarks make a long one."""

import pytest

import pyzx_algebraic as za

from . import sequences


def test_no_sequence_goes_wrong():
    report = sequences.run(range(300))
    assert report.wrong == []
    assert report.judged.keys() == sequences.FAMILIES.keys() and report.judged.total() > 290
    assert len(+report.fired) > 0.7 * len(sequences.STEPS)


@pytest.mark.parametrize(
    "fault",
    [
        lambda g: g.scalar.add_float(1 + 1e-10),
        lambda g: [g.set_label(v, 0) for v in g.vertices() if g.vdata(v, "label") == 1e-14],
    ],
    ids=["a scalar that is slightly off", "a tiny label that is dropped"],
)
def test_a_planted_fault_is_found(fault, monkeypatch):
    monkeypatch.setattr(za, "simplify", fault)
    assert any("AssertionError" in story for seed in range(400) for *_, story in sequences.run([seed]).wrong)
