"""How a solver fails. The messages are for programmers: a method turns these into errors that name a field."""


class SolverError(Exception):
    """The problem has no solution, or none was found."""


class OverloadError(SolverError):
    """The head load is not below what all the springs together can carry."""

    def __init__(self, load: float, capacity: float) -> None:
        super().__init__(load, capacity)
        self.load = load
        self.capacity = capacity

    def __str__(self) -> str:
        return f"A load of {self.load:g} is beyond the capacity of {self.capacity:g}."


class ConvergenceError(SolverError):
    """Equilibrium was not reached."""


class MechanismError(SolverError):
    """The supports and springs leave the beam free to move as a rigid body."""
