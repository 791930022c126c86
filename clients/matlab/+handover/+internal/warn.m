function warn(messages)
%WARN Gives one warning for the notices of some messages.
lists = cellfun(@(message) handover.internal.items(message.notices), messages(:), 'UniformOutput', false);
notices = vertcat(lists{:});
if numel(notices) > 1
    [~, firsts] = unique(cellfun(@(notice) notice.message, notices, 'UniformOutput', false), 'first');
    notices = notices(sort(firsts));
end
if numel(notices) == 1
    warning('handover:notice', '%s', notices{1}.message);
elseif numel(notices) > 1
    warning('handover:notice', '%s (and %d more; describe lists those of a constellation)', notices{1}.message, numel(notices) - 1);
end
end
