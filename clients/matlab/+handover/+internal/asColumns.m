function table = asColumns(rows)
%ASCOLUMNS A column of cells, each a message, as a struct of columns. What a message lacks is NaN.
table = struct();
if isempty(rows)
    return
end
names = cellfun(@fieldnames, rows, 'UniformOutput', false);
for name = unique(vertcat(names{:}), 'stable')'
    has = cellfun(@(row) isfield(row, name{1}), rows);
    values = cellfun(@(row) row.(name{1}), rows(has), 'UniformOutput', false);
    if isstruct(values{1})
        parts = repmat({struct()}, numel(rows), 1);
        parts(has) = values;
        column = handover.internal.asColumns(parts);
    else
        if ischar(values{1})
            column = handover.internal.fromText(name{1}, values);
        else
            column = vertcat(values{:});
        end
        if ~all(has)
            stated = column;
            column = NaN(numel(rows), 1);
            column(has) = stated;
        end
    end
    table.(name{1}) = column;
end
end
