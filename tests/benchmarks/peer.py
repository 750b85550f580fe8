"""The benchmarks' problems in OpenSeesPy, with one spring at each node and a banded symmetric solver."""

import numpy as np
import openseespy.opensees as ops

GROUND = 10_000  # added to a node's tag for its anchor, its spring and the spring's material
TIP = 30_000
BAR = 40_000


def to_nodes(nodes, per_length):
    """Give each node half of what the elements beside it hold."""
    half = per_length * np.diff(nodes) / 2
    return (np.append(half, 0) + np.append(0, half)).tolist()


def hyperbolic_settlement(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit, load):
    _hyperbolic_bar(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit)
    ops.load(0, -load)
    _prepare("Newton", "LoadControl", 1.0)
    # The material needs a gap, and has no tangent until that has closed. The flag is spelt as OpenSeesPy spells it.
    ops.algorithm("Newton", "-intialThenCurrent")
    _step()
    return -ops.nodeDisp(0, 1)


def hyperbolic_curve(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit, settlement, steps):
    """The head loads at equal steps of settlement."""
    _hyperbolic_bar(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit)
    # The material has no tangent until its gap has closed, so a spring of 1 N/m holds the bar in the first step.
    ops.uniaxialMaterial("Elastic", TIP + 1, 1e-3)
    ops.element("zeroLength", TIP + 1, GROUND, 0, "-mat", TIP + 1, "-dir", 1)
    ops.load(0, -1.0)
    _prepare("Newton", "DisplacementControl", 0, 1, -settlement / steps)
    loads = []
    for _ in range(steps):
        _step()
        loads.append(ops.getLoadFactor(1))
    return loads


def downdrag(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit, ground, load):
    """Head settlement and greatest force. The ground enters as initial strain, so one step is enough."""
    springs = zip(to_nodes(nodes, stiffness), to_nodes(nodes, limit), ground.tolist(), strict=True)
    materials = [("ElasticPP", k, most / k, -most / k, -settled) for k, most, settled in springs]
    reach = tip_limit / tip_stiffness
    _bar(nodes, rigidity, materials, ("ElasticPP", tip_stiffness, reach, -reach))
    ops.load(0, -load)
    _prepare("Newton", "LoadControl", 1.0)
    _step()
    return -ops.nodeDisp(0, 1), max(abs(ops.basicForce(tag)[0]) for tag in range(1, len(nodes)))


def lateral(nodes, rigidity, modulus, shear):
    """Head deflection and greatest moment of a beam with free ends."""
    _start(2, 3)
    ops.geomTransf("Linear", 1)
    for tag, (x, k) in enumerate(zip(nodes.tolist(), to_nodes(nodes, modulus), strict=True)):
        ops.node(tag, x, 0.0)
        ops.node(GROUND + tag, x, 0.0)
        ops.fix(GROUND + tag, 1, 1, 1)
        ops.uniaxialMaterial("Elastic", GROUND + tag, k)
        ops.element("zeroLength", GROUND + tag, GROUND + tag, tag, "-mat", GROUND + tag, "-dir", 2)
        if tag:
            ops.element("elasticBeamColumn", tag, tag - 1, tag, 1.0, rigidity, 1.0, 1)
    ops.fix(0, 1, 0, 0)
    ops.load(0, 0.0, shear, 0.0)
    _prepare("Linear", "LoadControl", 1.0)
    _step()
    return ops.nodeDisp(0, 2), max(abs(ops.eleForce(tag, 3)) for tag in range(1, len(nodes)))


def _hyperbolic_bar(nodes, rigidity, stiffness, limit, tip_stiffness, tip_limit):
    springs = [*zip(to_nodes(nodes, stiffness), to_nodes(nodes, limit), strict=True), (tip_stiffness, tip_limit)]
    *shaft, tip = [("HyperbolicGapMaterial", k, k, 1.0, -most, -1e-15) for k, most in springs]
    _bar(nodes, rigidity, shaft, tip)


def _bar(nodes, rigidity, shaft, tip):
    """The axis points upward, so that settlement compresses the springs."""
    _start(1, 1)
    ops.uniaxialMaterial("Elastic", BAR, rigidity)
    for tag, (depth, (kind, *constants)) in enumerate(zip(nodes.tolist(), shaft, strict=True)):
        ops.node(tag, -depth)
        ops.node(GROUND + tag, -depth)
        ops.fix(GROUND + tag, 1)
        ops.uniaxialMaterial(kind, GROUND + tag, *constants)
        ops.element("zeroLength", GROUND + tag, GROUND + tag, tag, "-mat", GROUND + tag, "-dir", 1)
        if tag:
            ops.element("Truss", tag, tag, tag - 1, 1.0, BAR)
    ops.uniaxialMaterial(tip[0], TIP, *tip[1:])
    ops.element("zeroLength", TIP, GROUND + tag, tag, "-mat", TIP, "-dir", 1)


def _start(dimensions, freedoms):
    ops.wipe()
    ops.model("basic", "-ndm", dimensions, "-ndf", freedoms)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)


def _prepare(algorithm, *integrator):
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-4, 100)
    ops.algorithm(algorithm)
    ops.integrator(*integrator)
    ops.analysis("Static")


def _step():
    if ops.analyze(1):
        raise SystemExit("OpenSeesPy did not converge.")
