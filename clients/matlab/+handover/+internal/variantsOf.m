function variants = variantsOf(request)
%VARIANTSOF A sweep's variants: each of request.variants with each combination of request.vary, whose last list changes fastest.
if ~any(isfield(request, {'variants', 'vary'}))
    error('handover:INVALID_ARGUMENT', 'A sweep needs ''variants'', or ''vary''.');
end
rows = rowsOf(request);
[names, lists] = listsOf(request);
counts = [numel(rows), cellfun(@numel, lists)];
if prod(counts) > 10000
    error('handover:INVALID_ARGUMENT', 'The sweep has %d variants; it may have 10000.', prod(counts));
end

choices = cell(size(counts));
[choices{end:-1:1}] = ind2sub([fliplr(counts), 1], (1:prod(counts))');
choices = [choices{:}];
[~, firsts, scenarioOf] = unique(choices(:, [true, ~ismember(names, ownFields())]), 'rows', 'first');
variants = cell(prod(counts), 1);
for i = 1:numel(variants)
    fields = rows{choices(i, 1)};
    for k = 1:numel(names)
        fields = with(fields, names{k}, lists{k}{choices(i, k + 1)});
    end
    variants{i} = variantOf(fields);

    % The same files are read, and sent, once.
    first = firsts(scenarioOf(i));
    if first < i
        variants{i} = setfield(rmfield(variants{i}, 'scenario'), 'same_scenario_as', first - 1);
    end
end
end

% Those that a variant has itself; all others are its scenario's.
function names = ownFields()
names = {'policy', 'demand_mbps', 'frequency_ghz', 'seed'};
end

function rows = rowsOf(request)
rows = {struct()};
if ~isfield(request, 'variants')
    return
elseif isa(request.variants, 'table')
    request.variants = table2struct(request.variants);
end
rows = handover.internal.items(request.variants);
if isempty(rows) || ~all(cellfun(@(row) isstruct(row) && isscalar(row), rows))
    error('handover:INVALID_ARGUMENT', 'variants must be a struct for each, such as struct(''step_s'', {1, 10}).');
end
end

function [names, lists] = listsOf(request)
vary = {};
if isfield(request, 'vary')
    vary = request.vary;
end
if ~iscell(vary) || mod(numel(vary), 2) == 1 || ~all(cellfun(@(name) ischar(name) || isstring(name), vary(1:2:end)))
    error('handover:INVALID_ARGUMENT', 'vary must be names and their lists, such as {''step_s'', [1, 10], ''seed'', 1:5}.');
end
names = cellfun(@char, reshape(vary(1:2:end), 1, []), 'UniformOutput', false);
lists = cellfun(@valuesOf, reshape(vary(2:2:end), 1, []), 'UniformOutput', false);
if any(cellfun(@isempty, lists))
    error('handover:INVALID_ARGUMENT', 'vary has no values for %s.', names{find(cellfun(@isempty, lists), 1)});
end
end

function values = valuesOf(list)
if ischar(list) || isstring(list)
    list = cellstr(list);
end
values = handover.internal.items(list);
end

% A name such as link.bandwidth_mhz leads into a group of options.
function fields = with(fields, name, value)
[outer, inner] = strtok(name, '.');
if isempty(inner) && ~isfield(fields, outer)
    fields.(outer) = value;
elseif ~isfield(fields, outer)
    fields.(outer) = with(struct(), inner(2:end), value);
elseif ~isempty(inner) && isstruct(fields.(outer))
    fields.(outer) = with(fields.(outer), inner(2:end), value);
else
    error('handover:INVALID_ARGUMENT', '%s is given twice among variants and vary; keep one.', name);
end
end

function variant = variantOf(fields)
[fields, resets] = withoutDefaults(fields, '');
variant = handover.internal.request({fields}, ownFields());
variant.reset_fields = resets;
end

% Leaves out the gaps, and gives the paths of the values that a message cannot tell from a gap.
function [fields, resets] = withoutDefaults(fields, prefix)
groups = {'link', 'random_terminals', 'hysteresis', 'planning', 'table_options'};
resets = {};
for name = reshape(fieldnames(fields), 1, [])
    value = fields.(name{1});
    words = {'default'};
    if ismember(name{1}, {'terminals', 'tracks', 'timeline', 'gateways', 'modcods'})
        words = {'default', 'none'};
    end
    isOwn = isempty(prefix) && ismember(name{1}, ownFields());
    isNumber = (isnumeric(value) || islogical(value)) && isscalar(value);
    if isstruct(value) && isscalar(value) && ismember(name{1}, groups)
        [fields.(name{1}), inner] = withoutDefaults(value, [name{1} '.']);
        resets = [resets, inner];
    elseif isNumber && isnan(value)
        fields = rmfield(fields, name{1});
    elseif ~isOwn && isNumber && value == 0
        resets{end + 1} = [prefix name{1}];
    elseif ~isOwn && (ischar(value) || isstring(value)) && any(strcmp(value, words))
        fields = rmfield(fields, name{1});
        resets{end + 1} = [prefix name{1}];
    end
end
end
