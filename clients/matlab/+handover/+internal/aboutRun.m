function request = aboutRun(request, given)
%ABOUTRUN A request that names a run, with name-value pairs added. Those that shape an assignment go into its options.
fields = handover.internal.pairs(given);
request.assignment_options = struct();
for name = reshape(fieldnames(fields), 1, [])
    if ismember(name{1}, {'max_terminal_count', 'include_idle_satellites'})
        request.assignment_options.(name{1}) = fields.(name{1});
    else
        request.(name{1}) = fields.(name{1});
    end
end
end
