"""The earlier name of `column_mapping`."""

from esmp.trader.building.deals.column_mapping import ColumnMapping as ColumnMapping
