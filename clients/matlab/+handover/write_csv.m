function write_csv(path, table)
%WRITE_CSV Writes a struct of plain columns, such as a sweep's runs, as UTF-8 CSV.
%   Numbers have every digit, times are ISO 8601 in UTC, and NaN is an empty cell.
%   Text that a spreadsheet would take for a formula gets an apostrophe in front.
names = fieldnames(table);
columns = cellfun(@(name) cellsOf(name, table.(name)), names', 'UniformOutput', false);
if numel(unique(cellfun(@numel, columns))) > 1
    error('handover:INVALID_ARGUMENT', 'The columns differ in length: %s.', mat2str(cellfun(@numel, columns)));
end
rows = num2cell([names'; [columns{:}]], 2);
lines = cellfun(@(row) [strjoin(row, ',') newline], rows, 'UniformOutput', false);

[file, complaint] = fopen(char(path), 'w');
if file < 0
    error('handover:INVALID_ARGUMENT', '%s cannot be written: %s', char(path), complaint);
end
fwrite(file, unicode2native([lines{:}], 'UTF-8'));
fclose(file);
end

function cells = cellsOf(name, column)
if iscellstr(column)
    cells = cellfun(@textCell, column(:), 'UniformOutput', false);
elseif isnumeric(column) || islogical(column)
    cells = arrayfun(@(number) numberCell(name, double(number)), column(:), 'UniformOutput', false);
else
    error('handover:INVALID_ARGUMENT', '%s is no column of numbers or of text; take it out with rmfield.', name);
end
end

function text = textCell(text)
if ~isempty(regexp(text, '^''*([\t\r]|\s*[=+\-@])', 'once'))
    text = ['''' text];
end
if any(ismember(text, sprintf('",\r\n')))
    text = ['"' strrep(text, '"', '""') '"'];
end
end

function text = numberCell(name, number)
if isnan(number)
    text = '';
elseif handover.internal.isTime(name)
    milliseconds = round(number * 1000);
    days = floor(milliseconds / 86400e3);
    date = datevec(days + datenum(1970, 1, 1));
    clock = mod(floor((milliseconds - days * 86400e3) ./ [3600e3, 60e3, 1e3, 1]), [24, 60, 60, 1000]);
    text = sprintf('%04d-%02d-%02dT%02d:%02d:%02d.%03dZ', date(1:3), clock);
else
    text = sprintf('%.15g', number);
    if str2double(text) ~= number
        text = sprintf('%.17g', number);
    end
end
end
