function [runs, means, differences] = comparisonOf(results, comparison)
%COMPARISONOF A sweep's results, in order, and its comparison, as structs with the columns of the files of `handover compare`.
version = results{1}.provenance.version;
groups = handover.internal.items(comparison.groups);
pairs = handover.internal.items(comparison.differences);
runs = columnsOf(cellfun(@runRow, results(:), 'UniformOutput', false));
means = columnsOf(cellfun(@(group) meanRow(group, version), groups, 'UniformOutput', false));

% A made-up first row gives the columns even where no two policies are paired.
blank = struct('group_index', 0, 'baseline_index', 0, 'seed_count', 0, 'figures', struct());
differences = columnsOf(cellfun(@(pair) differenceRow(pair, groups, version), [{blank}; pairs], 'UniformOutput', false));
differences = structfun(@(column) column(2:end, :), differences, 'UniformOutput', false);
end

function row = runRow(result)
row = withSettings(struct('policy', policyOf(result.variant)), result.settings);
for name = {'demand_mbps', 'frequency_ghz', 'seed'}
    row.(name{1}) = stated(result.variant, name{1});
end
for name = figureNames()
    row.(name{1}) = stated(result.figures, name{1}, 'mean');
end
for name = {'start_time', 'duration_s', 'step_count', 'terminal_count', 'satellite_count'}
    decoded = handover.internal.decode(struct(name{1}, result.summary.(name{1})));
    row.(name{1}) = decoded.(name{1});
end
for name = {'version', 'scenario', 'inputs'}
    row.(name{1}) = result.provenance.(name{1});
end
end

function row = meanRow(group, version)
row = withSettings(struct('policy', policyOf(group)), group.settings);
row.seed_count = numel(group.variant_indexes);
row = withEstimates(row, group.figures);
row.version = version;
end

function row = differenceRow(pair, groups, version)
group = groups{pair.group_index + 1};
row = withSettings(struct('policy', policyOf(group), 'baseline_policy', policyOf(groups{pair.baseline_index + 1})), group.settings);
row.seed_count = pair.seed_count;
row = withEstimates(row, pair.figures);
row.version = version;
end

function row = withSettings(row, settings)
for setting = reshape(handover.internal.items(settings), 1, [])
    row.(setting{1}.name) = setting{1}.value;
    if isfield(setting{1}, 'number')
        row.(setting{1}.name) = setting{1}.number;
    end
end
end

function row = withEstimates(row, figures)
for name = figureNames()
    row.(name{1}) = stated(figures, name{1}, 'mean');
    row.([name{1} '_low']) = stated(figures, name{1}, 'low');
    row.([name{1} '_high']) = stated(figures, name{1}, 'high');
end
end

% JSON leaves out a figure that no run has, but a script must find the same columns every time.
function names = figureNames()
names = {'availability', 'never_served_count', 'handovers_per_served_terminal', 'reattaches_per_served_terminal', ...
    'lower_bound_per_served_terminal', 'handover_count', 'handovers_p90', 'mean_connection_s', 'mean_snr', ...
    'throughput_per_terminal_mbps', 'outage_share', 'shortfall_share', 'feeder_handover_count'};
end

function policy = policyOf(message)
policy = char(handover.internal.fromText('policy', {message.policy}));
end

% The value at a path of fields, or NaN.
function value = stated(value, varargin)
for name = varargin
    if ~isfield(value, name{1})
        value = NaN;
        return
    end
    value = value.(name{1});
end
end

% A column with any number is one of numbers, in which a setting that is left to its default is NaN.
function table = columnsOf(rows)
rows = vertcat(rows{:});
for name = reshape(fieldnames(rows), 1, [])
    column = {rows.(name{1})}';
    isNumber = cellfun(@isnumeric, column);
    if any(isNumber)
        column(~isNumber) = {NaN};
        column = vertcat(column{:});
    end
    table.(name{1}) = column;
end
end
