function preview = previewOf(reply)
%PREVIEWOF A PreviewStepResponse as three parts: its terminals, all their candidates, and the step's result.
terminals = handover.internal.items(reply.terminals);
preview.candidates = handover.internal.gather(terminals, 'candidates');
counts = cellfun(@(terminal) numel(terminal.candidates), terminals);
ids = cellfun(@(terminal) terminal.terminal_id, terminals, 'UniformOutput', false);
if any(counts)
    preview.candidates.terminal_id = reshape(ids(repelem(1:numel(ids), counts')), [], 1);
end
rows = cellfun(@(terminal) rmfield(terminal, 'candidates'), terminals, 'UniformOutput', false);
preview.terminals = handover.internal.asColumns(rows);
preview.result = handover.internal.resultOf(reply.result);
end
