function request = request(given, besideScenario)
%REQUEST A request that holds a scenario. All the given fields go into that, but for those named.
scenario = handover.internal.pairs(given);
request = struct();
for name = reshape(intersect(fieldnames(scenario), besideScenario), 1, [])
    request.(name{1}) = scenario.(name{1});
    scenario = rmfield(scenario, name{1});
end

if isfield(scenario, 'constellation') && ~isstruct(scenario.constellation) && ~isempty(scenario.constellation)
    scenario.constellation = constellationOf(scenario.constellation);
end

lists = {'terminals', 'tracks', 'timeline', 'gateways', 'modcods'};
tables = {'terminal_table', 'track_table', 'change_table', 'gateway_table', 'modcod_table'};
for i = find(isfield(scenario, lists))
    if isForTheReader(scenario.(lists{i})) && ~(strcmp(lists{i}, 'modcods') && namesStandard(scenario.modcods))
        scenario.(tables{i}) = scenario.(lists{i});
        scenario = rmfield(scenario, lists{i});
    end
end
request.scenario = scenario;
end

% A word is a preset, star:... and delta:... are Walker notation, and any other text is the path of a file or a folder.
function constellation = constellationOf(parts)
if ~iscell(parts)
    parts = cellstr(parts);
end
constellation = struct('presets', {{}}, 'shells', {{}}, 'element_files', {{}});
for i = 1:numel(parts)
    part = parts{i};
    if isstruct(part)
        constellation = joined(constellation, part);
    elseif all(isletter(char(part)))
        constellation.presets{end + 1} = char(part);
    elseif ~isempty(regexpi(char(part), '^(star|delta):', 'once'))
        constellation.shells{end + 1} = struct('notation', char(part));
    else
        constellation.element_files{end + 1} = char(part);
    end
end
end

function whole = joined(whole, part)
for name = reshape(fieldnames(part), 1, [])
    items = part.(name{1});
    if isempty(items) || (isstruct(items) && all(structfun(@isempty, items(1))))
        continue
    elseif isstruct(items)
        items = num2cell(items);
    elseif ~iscell(items)
        items = cellstr(items);
    end
    whole.(name{1}) = [whole.(name{1}), reshape(items, 1, [])];
end
end

% A word such as dvb-s2 is the name of a standard's MODCODs, unless a file has that name.
function answer = namesStandard(value)
answer = (ischar(value) || isstring(value)) && isempty(regexp(char(value), '[^\w-]', 'once')) ...
    && exist(fullfile(pwd, char(value)), 'file') ~= 2;
end

% A path, a table, or a struct of plain columns that are not simply the fields of a message.
function answer = isForTheReader(value)
if ischar(value) || isstring(value)
    answer = ~isempty(value);
    return
end
isTable = isa(value, 'table');
if isTable
    value = table2struct(value, 'ToScalar', true);
end
fields = {'id', 'latitude_deg', 'longitude_deg', 'altitude_m', 'demand_mbps', 'priority', 'gain_dbi', 'bandwidth_mhz', ...
    'min_elevation_deg', 'min_geo_arc_angle_deg', 'antenna_count', 'in_service'};
answer = isstruct(value) && isscalar(value) && ~any(structfun(@isNested, value)) ...
    && ~any(isfield(value, {'terminals', 'satellites', 'gateways', 'removed_terminal_ids'})) ...
    && ~all(ismember(fieldnames(value), {'time', 'elapsed_s'})) ...
    && (isTable || ~all(ismember(fieldnames(value), fields) | structfun(@isempty, value)));
end

function answer = isNested(column)
answer = isstruct(column) || (iscell(column) && any(cellfun(@isstruct, column)));
end
