function replies = joinParts(parts)
%JOINPARTS The messages of a stream, with the parts of each reply joined. Later parts only continue the lists of the first.
isLast = ~cellfun(@(part) isfield(part, 'more'), parts);
lasts = find(isLast);
firsts = [1, lasts(1:end - 1) + 1];
replies = parts(isLast);
for i = find(firsts < lasts)
    replies{i} = rmfield(joined(parts(firsts(i):lasts(i))), 'more');
end
end

function whole = joined(parts)
lists = {'decisions', 'terminals', 'satellites', 'gateways', 'connections', 'notices', 'skipped_choices', 'baselines'};
whole = struct();
names = cellfun(@fieldnames, parts, 'UniformOutput', false);
for name = unique(vertcat(names{:}), 'stable')'
    has = cellfun(@(part) isfield(part, name{1}), parts);
    values = cellfun(@(part) part.(name{1}), parts(has), 'UniformOutput', false);
    if ismember(name{1}, lists)
        items = cellfun(@handover.internal.items, values, 'UniformOutput', false);
        whole.(name{1}) = vertcat(items{:});
    elseif ismember(name{1}, {'run', 'assignment', 'result', 'summary'})
        whole.(name{1}) = joined(values);
    else
        whole.(name{1}) = values{1};
    end
end
end
