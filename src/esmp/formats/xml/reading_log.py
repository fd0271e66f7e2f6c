"""Records the faults that one reading of a document finds, and stops the reading when there are too many."""

from esmp.formats.xml.faults import CUT_SHORT, Faults
from esmp.formats.xml.parsing.nodes import Element, local_name, size_of
from esmp.support.limits import MAX_FAULTS, MAX_FAULTS_FOR_EACH_VALUE


class TooManyFaultsError(Exception):
    """Ends a reading that has reached the limit on faults. The log's last error says so."""


class ReadingLog:
    """The errors and deviations of one reading. In a strict reading, every deviation is an error."""

    def __init__(self, *, strict: bool) -> None:
        self.strict = strict
        self.errors: Faults[Element] = Faults()
        self.deviations: Faults[Element] = self.errors if strict else Faults()
        self.faulty_nodes = 0
        """How many elements and attributes are unknown or at fault."""
        self.max_faulty_nodes = MAX_FAULTS
        self.has_stopped = False

    def error(self, node: Element, message: str, element: str | None = None) -> None:
        """Records a fault that no reading accepts. `element` is the name to report, if that is not the node's own."""
        self.errors.add(node, element or local_name(node), message)
        self._count_faulty_nodes(node, 1)

    def deviation(self, node: Element, message: str) -> None:
        """Records a fault that a tolerant reading accepts, because the meaning is beyond doubt."""
        self.deviations.add(node, local_name(node), message)
        self._count_faulty_nodes(node, 1)

    def skip_content(self, node: Element) -> None:
        """Adds the attributes and descendants of a skipped element to the count of faulty nodes."""
        self._count_faulty_nodes(node, size_of(node) - 1)

    def allow_for_values(self, values_read: int) -> None:
        """Increases the limit on faulty nodes in proportion to the number of values that were read.

        A national variant may add an unknown element to every point, and a large document of it must still be read.
        """
        self.max_faulty_nodes += MAX_FAULTS_FOR_EACH_VALUE * values_read

    def _count_faulty_nodes(self, node: Element, count: int) -> None:
        """Adds to the count of faulty nodes, and stops the reading at this element if that reaches the limit."""
        self.faulty_nodes += count
        if self.faulty_nodes >= self.max_faulty_nodes:
            self.has_stopped = True
            limit = f"the limit of {MAX_FAULTS:,} elements and attributes that are unknown or at fault"
            self.errors.add_reason_for_stopping(node, local_name(node), f"{CUT_SHORT}, at {limit}")
            raise TooManyFaultsError
