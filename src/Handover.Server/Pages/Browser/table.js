/**
 * A table that can be sorted and searched, a page at a time. A column is { title, value(row), format(value, row) }, with
 * isText for text, and perhaps a unit. A column with no value in any row is left out, and a row with none in
 * the sorted column goes last.
 */
class SortableTable {
  #body = element("tbody");
  #head = element("tr");
  #count = element("span", { className: "note" });
  #search = element("input", { type: "search", placeholder: "Find", ariaLabel: "Find", oninput: () => this.#turnTo(0) });
  #back = element("button", { type: "button", onclick: () => this.#turnTo(this.#page - 1) }, "Previous");
  #forward = element("button", { type: "button", onclick: () => this.#turnTo(this.#page + 1) }, "Next");
  #pager = element("div", { className: "row" }, this.#search, this.#back, this.#forward, this.#count);
  #rows = [];
  #page = 0;
  #chosenName = null;
  #columns;
  #sorted;
  #direction;
  #pageSize;
  #onChoose;

  /** The first column names the rows. With `onChoose` each name is a button. */
  constructor(columns, { sortedBy = null, direction = 1, pageSize = 10, onChoose = null } = {}) {
    this.#columns = columns;
    this.#sorted = sortedBy;
    this.#direction = direction;
    this.#pageSize = pageSize;
    this.#onChoose = onChoose;
    const table = element("table", { className: "sortable" }, element("thead", {}, this.#head), this.#body);
    this.element = element("div", {}, element("div", { className: "scroll" }, table), this.#pager);
  }

  show(rows) {
    this.#rows = rows;
    this.#turnTo(this.#page);
    return this;
  }

  choose(name) {
    this.#chosenName = name;
    this.#turnTo(this.#page);
  }

  #sortBy(column) {
    this.#direction = column === this.#sorted ? -this.#direction : 1;
    this.#sorted = column;
    this.#turnTo(0);
    this.#head.querySelector("[aria-sort] button").focus();
  }

  #ordered() {
    const sought = this.#search.value.toLowerCase();
    const rows = this.#rows.filter(row => this.#columns[0].value(row).toLowerCase().includes(sought));
    if (!this.#sorted) {
      return rows;
    }
    const { value, isText } = this.#sorted;
    const compare = isText ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => a - b;
    const valued = rows.filter(row => value(row) != null).sort((a, b) => this.#direction * compare(value(a), value(b)));
    return [...valued, ...rows.filter(row => value(row) == null)];
  }

  #turnTo(page) {
    const rows = this.#ordered();
    const lastPage = Math.max(0, Math.ceil(rows.length / this.#pageSize) - 1);
    this.#page = Math.min(page, lastPage);
    const first = this.#page * this.#pageSize;
    const shown = rows.slice(first, first + this.#pageSize);
    const columns = this.#columns.filter(column => this.#rows.some(row => column.value(row) != null));
    fill(
      this.#head,
      columns.map(column => this.#header(column)),
    );
    fill(
      this.#body,
      shown.map(row => this.#line(row, columns)),
    );
    fill(
      this.#count,
      rows.length > 0
        ? `${formatNumber(first + 1)} to ${formatNumber(first + shown.length)} of ${formatNumber(rows.length)}`
        : "None",
    );
    this.#back.disabled = this.#page === 0;
    this.#forward.disabled = this.#page === lastPage;
    this.#pager.hidden = this.#rows.length <= this.#pageSize && !this.#search.value;
  }

  #header(column) {
    const ariaSort = column !== this.#sorted ? null : this.#direction > 0 ? "ascending" : "descending";
    const button = element("button", { type: "button", onclick: () => this.#sortBy(column) }, column.title);
    const unit = column.unit && element("small", {}, column.unit);
    return element("th", { className: column.isText ? "text" : "", ariaSort }, button, unit);
  }

  #line(row, columns) {
    const name = this.#columns[0].value(row);
    const cells = columns.map((column, i) => {
      const value = column.value(row);
      const content = value == null ? NO_VALUE : (column.format?.(value, row) ?? value);
      const button =
        i === 0 && this.#onChoose && element("button", { type: "button", onclick: () => this.#onChoose(name) }, content);
      return element("td", { className: column.isText ? "text" : "" }, button || element("span", {}, content));
    });
    return element("tr", { ariaCurrent: name === this.#chosenName }, cells);
  }
}

/** The title may end with its unit, in brackets. */
function numberColumn(heading, value, decimals = 0) {
  const [title, unit] = heading.split(/ \(|\)/);
  return { title, unit, value, format: number => formatNumber(number, decimals) };
}

/** Pairs of a name and its text. One with no text is left out. */
function factTable(facts) {
  const rows = facts
    .filter(([, text]) => text)
    .map(fact =>
      element(
        "tr",
        {},
        fact.map(text => element("td", {}, text)),
      ),
    );
  return element("table", { className: "facts" }, element("tbody", {}, rows));
}
