from foundations.models.boring import Boring, SourceFile
from foundations.models.event import Event, HistoryHead
from foundations.models.invitation import Invitation
from foundations.models.pile import Pile, PileType
from foundations.models.project import Member, Project, Role
from foundations.models.record import EditableRecord, ProjectRecord
from foundations.models.tally import Tally
from foundations.models.user import ApiToken, User

__all__ = [
    "ApiToken",
    "Boring",
    "EditableRecord",
    "Event",
    "HistoryHead",
    "Invitation",
    "Member",
    "Pile",
    "PileType",
    "Project",
    "ProjectRecord",
    "Role",
    "SourceFile",
    "Tally",
    "User",
]
