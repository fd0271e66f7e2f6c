"""Names for the codes of ENTSO-E's list of reasons that esmp gives or acts on.

A rule spells out the code of its own findings, beside its text. Everything else uses these names.
"""

# The verdict of an acknowledgement
FULLY_ACCEPTED = "A01"
FULLY_REFUSED = "A02"
PARTLY_ACCEPTED = "A03"

# What an acknowledgement did with one series
SERIES_REFUSED = "A20"
SERIES_PARTLY_ACCEPTED = "A21"

# Why a document or a series was refused
VERSION_CONFLICT = "A51"
DEADLINE_PASSED = "A57"
UNREADABLE = "A94"
NOT_YET_AVAILABLE = "B08"

# The verdict of a confirmation
SCHEDULE_ACCEPTED = "A06"
SCHEDULE_PARTLY_ACCEPTED = "A07"
SCHEDULE_REFUSED = "A08"
CONFIRMED_WITHOUT_ADJUSTMENT = "A85"
CONFIRMED_WITH_ADJUSTMENT = "A86"
ACTION_NEEDED = "A87"

# What matching did with one series, and why
NOT_MATCHING = "A09"
SET_BY_OPERATOR = "A26"
CAPACITY_EXCEEDED = "A27"
NO_COUNTERPART = "A28"
QUANTITIES_DIFFER = "A29"
IMPOSED_FROM_COUNTERPART = "A30"
SERIES_MODIFIED = "A63"
SERIES_MATCHED = "A88"

# What matching did with one point
QUANTITY_RAISED = "A43"
QUANTITY_LOWERED = "A44"
DEFAULT_QUANTITY = "A45"
