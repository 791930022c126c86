function assignment = assignmentOf(message)
%ASSIGNMENTOF An Assignment from jsondecode, with its lists as structs of columns.
lists = {'terminals', 'satellites', 'gateways'};
assignment = handover.internal.decode(rmfield(message, lists));
for name = lists
    assignment.(name{1}) = handover.internal.gather({rmfield(message, 'time')}, name{1});
end
end
