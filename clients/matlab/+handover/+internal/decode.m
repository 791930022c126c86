function message = decode(message)
%DECODE A message from jsondecode, with each list of messages as a struct of columns.
lists = {'satellites', 'shells', 'notices', 'outage_by_reason', 'classes', 'stretches', 'terminals', 'connections', ...
    'tables', 'columns', 'skipped_choices', 'violations', 'violations_by_rule'};
for name = fieldnames(message)'
    value = message.(name{1});
    if ismember(name{1}, lists)
        value = handover.internal.asColumns(handover.internal.items(value));
    elseif isstruct(value)
        value = handover.internal.decode(value);
    elseif ischar(value)
        value = handover.internal.fromText(name{1}, {value});
        if iscell(value)
            value = value{1};
        end
    end
    message.(name{1}) = value;
end
end
