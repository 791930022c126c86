function [name, bytes] = tableFile(where, value)
%TABLEFILE A path, a table or a struct of columns as a file for the server's reader.
if ischar(value) || isstring(value)
    [~, stem, extension] = fileparts(char(value));
    name = [stem extension];
    bytes = handover.internal.bytesOf(char(value));
    return
elseif isa(value, 'table')
    headers = value.Properties.VariableNames(:);
    columns = struct2cell(table2struct(value, 'ToScalar', true));
else
    headers = fieldnames(value);
    columns = struct2cell(value);
end

% A simulation's decisions are a schedule, whose links are not needed.
stated = ~cellfun(@isempty, columns) & ~(strcmp(where, 'schedule') & strcmp(headers, 'link'));
headers = headers(stated);
cells = cellfun(@cellsOf, columns(stated), 'UniformOutput', false);
counts = cellfun(@numel, cells);
if numel(unique(counts(counts ~= 1))) > 1
    error('handover:INVALID_ARGUMENT', 'The columns of %s differ in length: %s.', where, mat2str(counts'));
end
grid = cell(numel(cells), max(counts));
for i = 1:numel(cells)
    grid(i, :) = cells{i}(min(1:max(counts), counts(i)));
end
rows = sprintf(['[' strjoin(repmat({'%s'}, 1, numel(cells)), ',') '],'], grid{:});
name = where;
bytes = unicode2native(['{"columns":' jsonencode(headers) ',"data":[' rows(1:end - 1) ']}'], 'UTF-8');
end

% Each value's JSON, with every digit.
function texts = cellsOf(values)
if isa(values, 'datetime')
    values = posixtime(values);
elseif ischar(values) || isstring(values) || isa(values, 'categorical')
    values = cellstr(values);
end

if iscell(values)
    texts = cellfun(@cellOf, values(:), 'UniformOutput', false);
else
    lines = regexprep(sprintf('%.17g\n', values), {'NaN|NA', '(-?Inf)'}, {'null', '"$1"'});
    texts = strsplit(lines(1:end - 1), newline);
end
end

function text = cellOf(value)
if isempty(value)
    text = 'null';
elseif ischar(value) || ~isscalar(value)
    text = jsonencode(value);
else
    texts = cellsOf(value);
    text = texts{1};
end
end
