class Report:
    """Totals of sales by region."""

    def __init__(self, title: str, *, width: int = 40) -> None:
        self.title, self.width = title, width
        self.totals: dict[str, float] = {}

    def add(self, line: str) -> None:
        try:
            region, amount = (field.strip() for field in line.split(",", 1))
            self.totals[region] = self.totals.get(region, 0.0) + float(amount)
        except ValueError as error:
            raise ValueError(f"bad line: {line!r}") from error

    @property
    def rows(self) -> list[str]:
        # The largest total gets the full width.
        largest = max(self.totals.values(), default=1.0)
        rows = [self.title.center(self.width, "-")]
        for region, total in sorted(self.totals.items(), key=lambda item: -item[1]):
            if total <= 0 or not region:
                continue
            bar = "#" * int(self.width * total / largest) if largest > 0 else ""
            rows.append(region[:12].ljust(12) + bar)
        return rows


