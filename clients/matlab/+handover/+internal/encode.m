function json = encode(message)
%ENCODE A struct as the API's JSON.
%   jsonencode alone would round numbers, turn NaN into null and make a list of one a scalar.
names = fieldnames(message);
names = names(~cellfun(@isempty, struct2cell(message)));
members = cellfun(@(name) [jsonencode(name) ':' encodeField(name, message.(name))], names, 'UniformOutput', false);
json = ['{' strjoin(members', ',') '}'];
end

function json = encodeField(name, value)
switch name
    case {'terminals', 'satellites', 'gateways', 'tracks', 'shells', 'points', 'choices'}
        json = list(encodeRows(name, value));
    case {'timeline', 'variants'}
        json = list(encodeEach(value));
    case 'element_files'
        paths = cellfun(@handover.internal.filesIn, cellstr(value), 'UniformOutput', false);
        json = list(cellfun(@(path) encodeFile(name, path), [paths{:}], 'UniformOutput', false));
    case {'schedule', 'terminal_table', 'track_table', 'change_table', 'gateway_table', 'modcod_table'}
        json = encodeFile(name, value);
    case {'presets', 'removed_terminal_ids', 'satellite_ids', 'reset_fields'}
        json = list(encodeColumn('id', value));
    otherwise
        if isstruct(value)
            texts = encodeEach(value);
        else
            texts = encodeColumn(name, value);
        end
        if numel(texts) ~= 1
            error('handover:INVALID_ARGUMENT', '%s has %d values; it takes one.', name, numel(texts));
        end
        json = texts{1};
        if isempty(json)
            error('handover:INVALID_ARGUMENT', '%s is NaN; leave it out, or give a value.', name);
        end
end
end

function texts = encodeEach(messages)
if isstruct(messages)
    messages = num2cell(messages);
end
texts = cellfun(@handover.internal.encode, messages(:), 'UniformOutput', false);
end

% A struct of columns, in which one value stands for a whole column; or a table; or a struct for each row.
function rows = encodeRows(where, columns)
if isa(columns, 'table')
    columns = table2struct(columns, 'ToScalar', true);
elseif iscell(columns) && strcmp(where, 'shells')
    rows = cellfun(@(shell) encodeRows(where, shell), columns(:), 'UniformOutput', false);
    rows = vertcat(rows{:});
    return
elseif iscell(columns) || (isstruct(columns) && ~isscalar(columns))
    rows = encodeEach(columns);
    return
elseif ~isstruct(columns)
    error('handover:INVALID_ARGUMENT', '%s must be a struct of columns.', where);
end

names = fieldnames(columns);
cells = cellfun(@(name) encodeColumn(name, columns.(name)), names, 'UniformOutput', false);
counts = cellfun(@numel, cells);
rowCount = unique(counts(counts ~= 1));
if numel(rowCount) > 1
    error('handover:INVALID_ARGUMENT', 'The columns of %s differ in length: %s.', where, mat2str(counts'));
end
rows = repmat({''}, prod(rowCount), 1);
for i = 1:numel(names)
    column = cells{i}(min(1:numel(rows), counts(i)));
    stated = ~cellfun(@isempty, column(:));
    rows(stated) = strcat(rows(stated), {[',' jsonencode(names{i}) ':']}, reshape(column(stated), [], 1));
end
rows = regexprep(strcat(rows, {'}'}), '^,?(.)', '{$1', 'once');
end

% Each value's JSON, or '' for one that is not stated.
function texts = encodeColumn(name, values)
if isa(values, 'datetime')
    values = posixtime(values);
elseif ischar(values) || isstring(values) || isa(values, 'categorical')
    values = cellstr(values);
end

if strcmp(name, 'points')
    texts = {encodeField(name, values)};
elseif isstruct(values)
    texts = encodeRows(name, values);
    texts(strcmp(texts, '{}') & ~isempty(fieldnames(values))) = {''};
elseif iscellstr(values)
    texts = cellfun(@(text) encodeText(name, text), values(:), 'UniformOutput', false);
elseif iscell(values)
    texts = repmat({''}, numel(values), 1);
    stated = ~cellfun(@isempty, values(:));
    texts(stated) = cellfun(@(value) encodeField(name, value), values(stated), 'UniformOutput', false);
elseif islogical(values)
    words = {'false'; 'true'};
    texts = words(values(:) + 1);
else
    texts = encodeNumbers(name, values(:));
end
end

function texts = encodeNumbers(name, values)
texts = repmat({''}, numel(values), 1);
stated = ~isnan(values);
values = values(stated);
if isempty(values)
    return
elseif handover.internal.isTime(name)
    if any(abs(values) < 1e7)
        error('handover:INVALID_ARGUMENT', '%s looks like a datenum; give seconds since 1970, or text such as 2026-08-22T00:00:00Z.', name);
    end
    micro = round(double(values) * 1e6);
    days = floor(micro / 86400e6);
    micro = micro - days * 86400e6;
    date = datevec(days + datenum(1970, 1, 1));
    clock = [floor(micro / 3600e6), mod(floor(micro / 60e6), 60), mod(floor(micro / 1e6), 60), mod(micro, 1e6)];
    lines = sprintf('"%04d-%02d-%02dT%02d:%02d:%02d.%06dZ"\n', [date(:, 1:3), clock]');
elseif any(strcmp(name, {'id', 'terminal_id', 'satellite_id'}))
    lines = sprintf('"%d"\n', values);
else
    lines = regexprep(sprintf('%.17g\n', values), '(-?)Inf', '"$1Infinity"');
end
texts(stated) = strsplit(lines(1:end - 1), newline);
end

function json = encodeText(name, text)
prefix = handover.internal.enumPrefix(name);
if any(strcmp(name, {'date_order', 'decimal_mark'}))
    prefix = [upper(name) '_'];
end
if ~isempty(prefix) && ~strncmp(text, prefix, numel(prefix))
    text = [prefix upper(strrep(text, '-', '_'))];
end
json = jsonencode(text);
end

function json = encodeFile(where, value)
[name, bytes] = handover.internal.tableFile(where, value);
json = sprintf('{"name":%s,"content":"%s"}', jsonencode(name), matlab.net.base64encode(bytes));
end

function json = list(texts)
json = ['[' strjoin(reshape(texts, 1, []), ',') ']'];
end
