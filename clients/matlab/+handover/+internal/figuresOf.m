function table = figuresOf(summaries)
%FIGURESOF A cell of summaries as a struct of columns, without their lists and distributions.
table = handover.internal.asColumns(cellfun(@plainFields, summaries, 'UniformOutput', false));
end

function summary = plainFields(summary)
names = fieldnames(summary);
isPlain = structfun(@(value) ischar(value) || (isnumeric(value) && isscalar(value)), summary);
summary = rmfield(summary, names(~isPlain));
end
